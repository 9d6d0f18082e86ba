/** Turns a Pacto contract into an agreement. */

import { parse } from 'node:path'
import { splitOrigin } from '../contract/path.ts'
import { locate, mark, originOf } from '../files/origins.ts'
import { isJsonType } from '../http/media-type.ts'
import { parseQuery } from '../http/query.ts'
import { escapeRegex } from '../values/escape.ts'
import { type Fields, isFields, mapFields, own, put } from '../values/json.ts'
import { type Answer, Answers, JSON_TYPE, literalHeaders, overlayOn } from './answer.ts'
import type { Conversion } from './conversion.ts'
import { asPattern, fieldsOf, filled, jsonIn, textOf } from './foreign.ts'
import { Names } from './names.ts'
import { RequestDraft } from './request.ts'
import { SchemaConverter } from './schema/converter.ts'
import type { ConvertedSchema } from './schema/examples.ts'
import { generated, isSound, mendedExample, NO_VALUE } from './schema/examples.ts'
import { References } from './schema/references.ts'
import type { Sources } from './sources.ts'

const isRuby = (value: unknown): boolean => typeof value === 'string' && value.includes('<%')

/** Pacto's oldest form has the keys of an agreement, and shows only by its `params` or by a schema as its body. */
export function isPacto(value: unknown): value is Fields {
  const [request, response] = [fieldsOf(own(value, 'request')), fieldsOf(own(value, 'response'))]
  if (typeof request.path !== 'string') return false
  const bodyIsSchema = ['$schema', 'properties', 'items'].some((key) => own(response.body, key))
  return (
    !!request.http_method || (!!request.method && (bodyIsSchema || 'params' in request || !!own(value, 'examples')))
  )
}

class Contract {
  readonly #written: Fields
  readonly #name: string
  readonly #conversion: Conversion
  readonly #references: References
  /** In the order of the file, which an object does not keep for names that look like numbers. */
  readonly #examples: [string, Fields][]

  constructor(written: Fields, name: string, conversion: Conversion, sources: Sources) {
    this.#written = written
    this.#name = name
    this.#conversion = conversion
    this.#references = new References(conversion, sources)
    const offset = (key: string): number => locate(written.examples, [key], conversion.reading).spot.offset
    this.#examples = Object.entries(mapFields(fieldsOf(written.examples), fieldsOf)).sort(
      ([a], [b]) => offset(a) - offset(b),
    )
  }

  #noteRuby(holder: unknown, key: string, outcome: string): void {
    this.#conversion.note(holder, key, `Ruby's <% … %> cannot be converted, so ${outcome}.`)
  }

  #withoutRuby(value: unknown): unknown {
    if (Array.isArray(value))
      return mark(
        value.map((item) => this.#withoutRuby(item)),
        originOf(value),
      )
    if (!isFields(value)) return value
    const kept = Object.entries(value).flatMap(([key, item]) => {
      if (isRuby(item)) this.#noteRuby(value, key, 'it is left out')
      return isRuby(item) ? [] : [[key, this.#withoutRuby(item)]]
    })
    return mark(Object.fromEntries(kept), originOf(value))
  }

  #schema(half: Fields, side: 'request' | 'response'): ConvertedSchema | undefined {
    const given = half.schema ?? half.body
    const schema = typeof given === 'string' ? mark({ $ref: given }, originOf(half)) : this.#withoutRuby(given)
    if (!isFields(schema) || !filled(schema)) return undefined
    return new SchemaConverter(this.#conversion, this.#references, '', schema).convert(
      schema,
      side,
      `${this.#name}-${side}`,
    )
  }

  request(): Fields {
    const written = fieldsOf(this.#written.request)
    this.#conversion.noteOthers(written, ['http_method', 'method', 'path', 'headers', 'params', 'schema', 'body'])
    const request = new RequestDraft()
    const example = fieldsOf(this.#examples[0]?.[1].request)
    request.method = String(written.http_method ?? written.method).toUpperCase()
    if (isRuby(written.path)) this.#noteRuby(written, 'path', 'any value matches')
    const whole = splitOrigin(String(written.path))
      .rest.replace(/<%.*?%>/g, '{value}')
      .replace(/\/:(\w+)/g, '/{$1}')
    if (/\{[?&]/.test(whole)) this.#conversion.note(written, 'path', 'The optional query in this path is left out.')
    const [template = '', search = ''] = whole.replace(/\{[?&][^}]*\}/g, '').split('?')
    const pattern = template
      .split(/\{[^{}]+\}/)
      .map(escapeRegex)
      .join('([^/]+)')
    const examples = new RegExp(`${pattern}(?:\\?|$)`).exec(String(example.uri))?.slice(1) ?? []
    request.setPath(template, (name) => [name, examples.shift() ?? 1])
    const patterns = (map: unknown): Fields =>
      mapFields(fieldsOf(map), (value, name) => {
        if (isRuby(value)) this.#noteRuby(map, name, 'any value matches')
        return isRuby(value) ? request.placeholder(name, name) : asPattern(value)
      })
    for (const [name, value] of Object.entries(patterns(written.headers)))
      put(request.headers, name.toLowerCase(), value)
    Object.assign(request.query, patterns(parseQuery(search)))
    if (['GET', 'HEAD'].includes(request.method)) {
      Object.assign(request.query, patterns(written.params))
      if (filled(fieldsOf(written.schema ?? written.body)))
        this.#conversion.note(
          written,
          'schema',
          `A browser cannot send a body with ${request.method}, so its schema is left out.`,
        )
      return request.written()
    }
    const schema = this.#schema(written, 'request')
    const value = (typeof example.body === 'string' && jsonIn(example.body)) || example.body
    request.schema = schema?.written
    request.body = filled(patterns(written.params))
    const isUsable =
      !request.body && value != null && isSound({ value, holder: example, key: 'body' }, schema, this.#conversion)
    if (isUsable) request.exampleBody(value)
    return request.written()
  }

  responses(): Fields {
    const written = fieldsOf(this.#written.response)
    this.#conversion.noteOthers(written, ['status', 'headers', 'schema', 'body'])
    const schema = this.#schema(written, 'response')
    const values: Fields = {}
    const headers = literalHeaders(fieldsOf(this.#withoutRuby(written.headers)), values)
    const type = String(headers['content-type'] ?? JSON_TYPE)
    const status = Number(written.status ?? 200)
    const answers = new Answers(this.#conversion)
    const answerOf = (example: Fields): Answer => {
      const own = Number(example.status ?? status)
      const checked = own === status ? schema : undefined
      const { body } = example
      const isText = typeof body === 'string' && (!isJsonType(type) || jsonIn(body) === undefined)
      const value = this.#withoutRuby(typeof body === 'string' && !isText ? jsonIn(body) : body)
      const isUsable = value != null && isSound({ value, holder: example, key: 'body' }, checked, this.#conversion)
      const rest = { status: own, headers, values, schema: checked?.written }
      if (isUsable) return answers.make(this.#name, rest, isText ? { text: body } : { data: value }, true)
      const mended = checked && value != null ? (mendedExample(value, checked) ?? generated(checked)) : undefined
      if (mended !== undefined) return answers.make(this.#name, rest, { data: mended }, true)
      if (!checked || generated(checked) !== undefined)
        return answers.make(this.#name, rest, checked ? {} : { text: '' })
      this.#conversion.note(written, 'schema', NO_VALUE)
      return answers.make(this.#name, { ...rest, unchecked: true }, { data: {} }, true)
    }
    const [first, ...others] = this.#examples
    const response = answerOf(fieldsOf(first?.[1].response))
    const names = new Names()
    const scenarios = others.map(([name, example]) => [
      names.take(name.replaceAll(',', ' ').trim() || 'example'),
      overlayOn(response, answerOf(fieldsOf(example.response)), response.schema === undefined ? undefined : true),
    ])
    return { response, scenarios: filled(Object.fromEntries(scenarios)) }
  }
}

export function convertPacto(written: Fields, conversion: Conversion, sources: Sources): void {
  const { name } = parse(conversion.reading.document.file)
  conversion.noteOthers(written, ['name', 'request', 'response', 'examples', 'definitions'])
  const contract = new Contract(written, name, conversion, sources)
  const agreement = { title: textOf(written.name), request: contract.request(), ...contract.responses() }
  if (conversion.accepts(agreement, written))
    conversion.writeContracts(conversion.reserve('', name, 'yaml'), [agreement])
}
