/** A request pattern in the making, with the examples that `verify` sends. */
import { escapePath } from '../contract/path-syntax.ts'
import { type Fields, put } from '../values/json.ts'
import { holdsReserved } from '../values/template/inert.ts'
import { filled } from './foreign.ts'
import { Names, variableName } from './names.ts'

export const FORM = 'application/x-www-form-urlencoded'

export class RequestDraft {
  method: string | string[] = 'GET'
  host?: string
  path: unknown = '/'
  readonly headers: Fields = {}
  readonly query: Fields = {}
  readonly cookies: Fields = {}
  body?: unknown
  schema?: unknown
  schemas?: Fields
  optionalBody?: boolean
  readonly values: Fields = {}
  readonly #names = new Names('')

  /** A name that nothing else in this request has. */
  variable(wanted: string, example: unknown): string {
    const name = this.#names.take(variableName(wanted))
    if (example !== undefined) put(this.values, name, example)
    return name
  }

  /** Matches any value. */
  placeholder(wanted: string, example: unknown): string {
    return `{:${this.variable(wanted, example)}}`
  }

  #anything(wanted: string, example: unknown, optional?: boolean): unknown {
    const placeholder = this.placeholder(wanted, example)
    return optional ? { $is: 'optional', of: placeholder } : placeholder
  }

  /** Reads a path with parameters in braces. `parameter` gives the name and the example of what a pair holds. `variables` gets the name that each has in the path. */
  setPath(
    template: string,
    parameter: (inner: string) => [name: string, example: unknown],
    variables?: Map<string, string>,
  ): void {
    const parts = `/${template.replace(/^\/+/, '')}`.split(/\{([^{}]+)\}/)
    this.path = parts
      .map((part, at) => {
        if (at % 2) {
          const variable = this.variable(...parameter(part))
          variables?.set(part, variable)
          // OpenAPI lets one parameter follow another, as in `{id}{extension}`. Only a dot can tell where they part.
          if (at === 1 || parts[at - 1]) return `:${variable}`
          return part.startsWith('.') ? `{.:${variable}}?` : `:${variable}(\\.[^/.]+)?`
        }
        // A letter straight after a parameter would lengthen its name.
        return (at && /^\w/.test(part) ? '\\' : '') + escapePath(part)
      })
      .join('')
  }

  /** Any body matches, and `verify` sends this one. False when the example cannot be kept as data. */
  exampleBody(example: unknown, optional?: boolean): boolean {
    if (holdsReserved(example)) return false
    this.body = this.#anything('body', example, optional)
    return true
  }

  /** Any type matches, since clients add a charset or a boundary, and `verify` sends this one. */
  sendAs(type: string, optional?: boolean): void {
    this.headers['content-type'] ??= this.#anything('contentType', type, optional)
  }

  written(): Fields & { path: unknown } {
    const { method, host, path, headers, query, cookies, body, schema, schemas, optionalBody, values } = this
    const maps = { headers: filled(headers), query: filled(query), cookies: filled(cookies) }
    return { method, host, path, ...maps, body, schema, schemas, optionalBody, values: filled(values) }
  }
}
