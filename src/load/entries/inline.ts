/** Puts in place of each file name in an entry what the file holds. */

import { basename, dirname, extname, resolve } from 'node:path'
import { lookup } from 'mrmime'
import { VERBS } from '../../contract/keys/resource.ts'
import type { FileBody, Source } from '../../contract/types.ts'
import { exactly } from '../../files/long-integers.ts'
import { locate, mark, type Origin, originOf, Refusal } from '../../files/origins.ts'
import { plain } from '../../files/plain.ts'
import { readBytes } from '../../files/text.ts'
import { type Fields, isFields, isRegExp, listOf, put } from '../../values/json.ts'
import { graphqlSource } from './graphql.ts'
import type { References } from './references.ts'
import type { SchemaFiles } from './schemas.ts'

function fileBody(bytes: Uint8Array, name?: string): FileBody {
  const type = lookup(extname(name ?? '').toLowerCase()) ?? 'application/octet-stream'
  return {
    name,
    type: type.startsWith('text/') ? `${type}; charset=utf-8` : type,
    base64: Buffer.from(bytes).toString('base64'),
  }
}

const TEMPLATE_KEYS = ['body', 'patch', 'values', 'headers', 'query', 'cookies', 'notify', 'variables']

type Change = (value: unknown, origin: Origin) => unknown

export class Inliner {
  readonly #references: References
  readonly #schemas: SchemaFiles
  readonly #refuse: (refusal: Refusal) => void

  constructor(references: References, schemas: SchemaFiles, refuse: (refusal: Refusal) => void) {
    this.#references = references
    this.#schemas = schemas
    this.#refuse = refuse
  }

  /** A plain copy of an object, or of the one in a file, with some keys changed. A key that fails is left out. */
  async #fields(written: unknown, around: Origin, changes: Record<string, Change>): Promise<unknown> {
    const { value, origin } = await this.#follow(written, around)
    if (!isFields(value)) return value
    const result: Fields = mark({}, originOf(value) ?? origin)
    for (const [key, given] of Object.entries(value)) {
      const isTemplate = TEMPLATE_KEYS.includes(key)
      const item = isTemplate ? exactly(value, key, given) : given
      const here = locate(value, [key], origin)
      const change = Object.hasOwn(changes, key) && item != null ? changes[key] : undefined
      try {
        put(result, key, change ? await change(item, here) : plain(item, here, isTemplate))
      } catch (error) {
        if (!(error instanceof Refusal)) throw error
        this.#refuse(error)
        // Stand-ins keep one fault from being reported again as a missing key.
        if (key === 'request' || key === 'response') put(result, key, key === 'request' ? { path: '/' } : {})
      }
    }
    return result
  }

  async #follow(written: unknown, origin: Origin): Promise<{ value: unknown; origin: Origin }> {
    return typeof written === 'string'
      ? this.#references.read(this.#references.find(written, origin), origin)
      : { value: written, origin }
  }

  /** Changes each item of a list, or each value of an object. */
  #each(change: Change): Change {
    return async (written, origin) => {
      if (typeof written !== 'object' || written === null) return written
      const result = mark(Array.isArray(written) ? [] : {}, originOf(written))
      for (const [key, item] of Object.entries(written))
        put(result, key, await change(item, locate(written, [key], origin)))
      return result
    }
  }

  readonly #schema: Change = (written, origin) => this.#schemas.inline(written, origin, this.#references)

  readonly #request: Change = (written, origin) =>
    this.#fields(written, origin, {
      schema: this.#schema,
      schemas: this.#each(this.#schema),
      parameters: this.#each((parameter, here) => this.#fields(parameter, here, { schema: this.#schema })),
      path: (path, here) =>
        isRegExp(path) ? { $is: 'regex', pattern: path.source, flags: path.flags, partial: true } : plain(path, here),
    })

  readonly #funcs: Change = async (written, origin) => {
    if (!isFields(written)) return written
    const { basedir, ...funcs } = written
    const folders =
      typeof basedir === 'string' ? [resolve(basedir), resolve(dirname(origin.document.file), basedir)] : []
    return this.#each(async (func, here) => {
      if (typeof func !== 'string') return func
      const file = this.#references.find(func, here, ...folders, process.cwd())
      const { value } = await this.#references.read(file, here)
      if (typeof value === 'function') return value
      throw new Refusal(
        here,
        `"${func}" does not export a function.`,
        'Make the function its default export, or its module.exports.',
      )
    })(mark(funcs, originOf(written)), origin)
  }

  readonly #messages: Change = this.#each((message, origin) =>
    isFields(message) ? this.#fields(message, origin, { schema: this.#schema }) : plain(message, origin),
  )

  readonly #response: Change = async (written, origin) => {
    const response = await this.#fields(written, origin, {
      schema: this.#schema,
      funcs: this.#funcs,
      messages: this.#messages,
      replies: this.#each((reply, here) =>
        isFields(reply) ? this.#fields(reply, here, { messages: this.#messages }) : reply,
      ),
      body: (body, here) => (body instanceof Uint8Array ? body : plain(body, here, true)),
      file: (name, here) => {
        if (typeof name !== 'string') return name
        const file = this.#references.find(name, here)
        return fileBody(readBytes(file), basename(file))
      },
    })
    if (isFields(response) && response.body instanceof Uint8Array)
      Object.assign(response, { file: fileBody(response.body), body: undefined })
    return response
  }

  readonly #records: Change = async (written, origin) =>
    plain((await this.#follow(written, origin)).value, origin, true)

  readonly #resource: Change = async (written, origin) => {
    if (typeof written === 'string') return written
    if (Array.isArray(written)) return this.#each(this.#resource)(written, origin)
    const answers = this.#each((answer, here) => this.#fields(answer, here, { response: this.#response }))
    return this.#fields(written, origin, {
      ...Object.fromEntries(VERBS.map((verb): [string, Change] => [verb, (list, here) => answers(listOf(list), here)])),
      resource: this.#resource,
      records: this.#records,
    })
  }

  agreement(written: Fields, origin: Origin): Promise<unknown> {
    const overlays = this.#each(this.#response)
    return this.#fields(written, origin, {
      request: this.#request,
      response: this.#response,
      scenarios: overlays,
      sequence: overlays,
    })
  }

  /** `placed` gives an operation its place, for the panel's links. */
  graphql(written: Fields, origin: Origin, placed: (origin: Origin) => Source): Promise<unknown> {
    const source: Change = (given, here) => graphqlSource(given, here, this.#references)
    const overlays = this.#each(this.#response)
    const operation: Change = async (one, here) => {
      if (Array.isArray(one)) return this.#each(operation)(one, here)
      const read = await this.#fields(one ?? {}, here, {
        request: (request, at) => this.#fields(request, at, { document: source }),
        response: this.#response,
        scenarios: overlays,
        sequence: overlays,
      })
      return isFields(read) ? Object.assign(read, { $source: placed(originOf(one) ?? here) }) : read
    }
    const stores = this.#each((keys, here) =>
      isFields(keys) ? this.#fields(keys, here, { records: this.#records, schema: this.#schema }) : keys,
    )
    return this.#fields(written, origin, {
      schema: source,
      stores,
      scenarios: overlays,
      operations: this.#each(operation),
    })
  }

  resource(written: Fields, origin: Origin): Promise<unknown> {
    return this.#fields(written, origin, { resource: this.#resource, scenarios: this.#each(this.#response) })
  }

  store(written: Fields, origin: Origin): Promise<unknown> {
    const changes = { records: this.#records, schema: this.#schema }
    return this.#fields(written, origin, {
      store: (options, here) => (isFields(options) ? this.#fields(options, here, changes) : options),
    })
  }

  namespace(written: Fields, origin: Origin, contracts: Change): Promise<unknown> {
    return this.#fields(written, origin, { contracts, scenarios: this.#each(this.#response) })
  }
}
