/** Holds a request that has matched against the agreement's `parameters` and `schema`. */

import type { RequestModel } from '../contract/model.ts'
import { nestForm } from '../http/form.ts'
import { mediaType } from '../http/media-type.ts'
import { hasFormBody } from '../http/request.ts'
import { type Difference, plainDifference } from '../values/difference.ts'
import { type Fields, isFields, isText, listOf, own, put } from '../values/json.ts'
import { library } from '../values/lazy.ts'
import type { Parameter } from '../values/schema/parameter.ts'
import type { Schema } from '../values/schema/structure.ts'
import type { MockRequest } from '../values/template/scope.ts'

const PARTS = { path: 'params', query: 'query', header: 'headers', cookie: 'cookies' } as const

/** A query's keys as they are written, and also nested: `filter[status]` is a field of `filter`. */
function queryOf({ url, query }: MockRequest): Fields {
  return Object.keys(query).some((key) => key.includes('['))
    ? { ...query, ...nestForm(new URL(url).searchParams) }
    : query
}

function checkParameter(parameter: Parameter, sent: Fields): Difference[] {
  const { schema, required, name } = parameter
  const { readParameter, validate } = library('schema')
  const field = `${PARTS[parameter.in]}.${parameter.in === 'header' ? name.toLowerCase() : name}`
  // Forms and clients send `?status=` for a filter that is not set.
  if (!required && (schema === undefined || sent[name] === '')) return []
  const value = readParameter(parameter, sent)
  if (value === undefined) return required ? [{ field, expected: 'a value', actual: 'nothing' }] : []
  return typeof schema === 'string' ? [] : validate(schema ?? true, value, field).map(plainDifference)
}

export interface CheckedRequest {
  differences: Difference[]
  /** With a form's texts read as the types that the schema asks for. */
  body: unknown
}

export function checkRequest(
  { schema: usual, schemas, optionalBody, parameters }: Partial<RequestModel>,
  request: MockRequest,
): CheckedRequest {
  const schema = (own(schemas, mediaType(request.headers['content-type'])) as Schema | undefined) ?? usual
  if (schema === undefined && !parameters) return { differences: [], body: request.body }
  const query = parameters && queryOf(request)
  const differences = listOf(parameters).flatMap((one) =>
    checkParameter(one, one.in === 'query' ? (query as Fields) : request[PARTS[one.in]]),
  )
  const isForm = hasFormBody(request)
  const isAbsent = request.body === undefined || (isForm && isFields(request.body) && !Object.keys(request.body).length)
  if (schema === undefined || (optionalBody && isAbsent)) return { differences, body: request.body }
  const { validate, fromForm, withoutReadOnly } = library('schema')
  // A form with no fields has no bytes.
  const body = isForm ? fromForm(schema, request.body ?? {}) : request.body
  const isSound = !validate(schema, body, 'body').length
  const breaches = isSound ? [] : validate(schema, withoutReadOnly(schema, body), 'body')
  return { differences: [...differences, ...breaches.map(plainDifference)], body }
}

/** The query, with each list that came as one text, such as `ids=1,2`, as a list. A name may end in `[]`. */
export function queryValues({ parameters = [] }: RequestModel, request: MockRequest): Fields {
  const query = { ...queryOf(request) }
  for (const parameter of parameters) {
    const { name, schema } = parameter
    const text = parameter.in === 'query' && schema && own(query, name)
    const value = isText(text) && /[,| \t]/.test(text) ? library('schema').readParameter(parameter, query) : undefined
    if (Array.isArray(value)) put(query, name, value)
  }
  return query
}
