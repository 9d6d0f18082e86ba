/** Turns a Poisol stub into an agreement. */
import { basename, dirname, join, parse } from 'node:path'
import { isYamlFile } from '../files/data.ts'
import { type Fields, isFields, mapFields, own } from '../values/json.ts'
import { Answers, type Content, JSON_TYPE, literalHeaders } from './answer.ts'
import type { Conversion } from './conversion.ts'
import { asPattern, fieldsOf, jsonIn, textOf, Unconvertible } from './foreign.ts'
import { idTaken } from './names.ts'
import { FORM, RequestDraft } from './request.ts'
import { isFile, type Sources } from './sources.ts'

export const isPoisol = (value: unknown, file: string): value is Fields =>
  isYamlFile(file) && typeof own(own(value, 'request'), 'url') === 'string'

/** The nearest `domain.yml` above a stub. */
function domainOf(folder: string): string | undefined {
  const file = join(folder, 'domain.yml')
  return isFile(file) ? file : dirname(folder) === folder ? undefined : domainOf(dirname(folder))
}

function jsonBody(half: Fields): unknown {
  const data = typeof half.body === 'string' && half.body.trim() ? jsonIn(half.body) : half.body || null
  if (data === undefined)
    throw new Unconvertible(half, 'body', 'Expected JSON in this body. Check its quotes and commas.')
  return data ?? undefined
}

function requestOf(written: Fields, prefix: string, fromFile: unknown): Fields {
  const request = new RequestDraft()
  const patterns = (data: unknown, optional: unknown): unknown =>
    optional && isFields(data)
      ? mapFields(data, (value) => ({ $is: 'optional', of: asPattern(value) }))
      : asPattern(data)
  request.method = (textOf(written.method) ?? 'GET').toUpperCase()
  request.setPath(`${prefix.replace(/\/$/, '')}/${String(written.url).replace(/^\//, '')}`, (inner) => {
    const [name = '', example = name] = inner.split('|')
    return [name, example]
  })
  Object.assign(request.query, patterns(fieldsOf(written.query), written.query_explicit))
  request.body = patterns(fromFile ?? jsonBody(written), written.body_explicit)
  if (isFields(written.body)) {
    request.sendAs(FORM)
    // With no key to send, there is no body and so no type.
    if (written.body_explicit)
      request.headers['content-type'] = { $is: 'optional', of: request.headers['content-type'] }
  }
  return request.written()
}

function contentOf(written: Fields, fromFile: unknown): Content {
  const data = fromFile ?? jsonBody(written)
  if (data === undefined) return { text: '' }
  if (written.array_type === 'row') return { data: [data] }
  return { data: written.array_type === 'column' && isFields(data) ? mapFields(data, (value) => [value]) : data }
}

/** Each stub gives one file. */
export function convertPoisol(stub: Fields, conversion: Conversion, sources: Sources): void {
  const { file } = conversion.reading.document
  const take = (path: string | undefined): unknown => {
    if (!path || !isFile(path)) return undefined
    conversion.used.add(path)
    return sources.read(path).value
  }
  const isConfig = parse(file).name === 'config'
  const beside = (name: string): unknown => (isConfig ? take(join(dirname(file), name)) : undefined)
  const name = isConfig ? basename(dirname(file)) : parse(file).name
  const [request, response] = [fieldsOf(stub.request), fieldsOf(stub.response)]
  conversion.noteOthers(stub, ['request', 'response'])
  conversion.noteOthers(request, ['url', 'method', 'query', 'query_explicit', 'body', 'body_explicit'])
  const knownType = ['row', 'column'].includes(String(response.array_type)) ? ['array_type'] : []
  conversion.noteOthers(response, ['body', 'header', ...knownType])
  const prefix = textOf(own(take(domainOf(dirname(file))), 'sub_domain')) ?? ''
  const values: Fields = {}
  const headers = { 'content-type': JSON_TYPE, ...literalHeaders(fieldsOf(response.header), values) }
  const id = conversion.ids.take(name)
  if (id !== name) conversion.note(stub, undefined, idTaken(name, id))
  const agreement = {
    id,
    request: requestOf(request, prefix, beside('request.json')),
    response: new Answers(conversion).make(name, { headers, values }, contentOf(response, beside('response.json'))),
  }
  if (conversion.accepts(agreement, stub)) conversion.writeContracts(conversion.reserve('', name, 'yaml'), [agreement])
}
