/** The body of an agreement's example request. */
import { applyPatch } from '../catalogue/overlay.ts'
import type { RequestModel } from '../contract/model.ts'
import { mediaType } from '../http/media-type.ts'
import { copy, isFields, own } from '../values/json.ts'
import { library } from '../values/lazy.ts'
import { seeded } from '../values/random.ts'
import { bind } from '../values/template/bind.ts'
import { compile, render } from '../values/template/compile.ts'
import type { Scope } from '../values/template/scope.ts'
import { type Payload, payloadOf } from './payload.ts'

export interface ExampleBody extends Payload {
  /** With the types that its schema speaks of, also in a form. */
  value: unknown
}

/** What the pattern gives, and a sample of the schema for what that lacks. */
function valueFor({ body: pattern, schema }: RequestModel, method: string, scope: Scope): unknown {
  const body = render(pattern, scope, 'body')
  const isEmpty = body === undefined || (isFields(body) && !Object.keys(body).length)
  if (isEmpty && (method === 'GET' || method === 'HEAD')) return undefined
  if (schema === undefined || library('schema').problem(schema)) return body
  if (body !== undefined && !library('schema').validate(schema, copy(body), '').length) return body
  const sample = library('schema').sample(schema, seeded(scope.seed()), { side: 'request' })
  return body === undefined ? sample : applyPatch(sample, body)
}

export function exampleBody(
  wanted: RequestModel,
  type: string | undefined,
  scope: Scope,
  given?: unknown,
): ExampleBody | undefined {
  const { body: pattern, schema } = wanted
  const value = given ?? valueFor(wanted, scope.request.method, scope)
  if (value === undefined) return undefined
  if (schema === undefined) return { ...payloadOf(value, type, () => false), value }
  const trimmed = library('schema').outgoing(schema, value, mediaType(type) === 'multipart/form-data')
  // What the pattern itself asks for is sent, whatever the schema says of it.
  const isAskedFor =
    given === undefined && pattern !== undefined && bind(compile(pattern), trimmed, [], { ...scope }).length > 0
  const sent = isAskedFor ? applyPatch(trimmed, render(pattern, scope, 'body')) : trimmed
  return { ...payloadOf(sent, type, (name) => own(pattern, name) === undefined), value }
}
