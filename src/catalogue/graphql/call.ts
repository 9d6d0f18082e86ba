/** One operation that a client sent, as a call that agreements are matched with, and its answer as a result. */
import type { Sent } from '../../http/graphql.ts'
import { jsonIn } from '../../http/json-body.ts'
import type { ParsedRequest } from '../../http/request.ts'
import { cancelStream, isStream } from '../../http/stream.ts'
import { isFields } from '../../values/json.ts'
import { library } from '../../values/lazy.ts'
import type { Answered, ProtocolHost } from '../protocol.ts'

/** The request with its `operation` and its `variables`, of which those that were not sent have their defaults. */
export function withOperation(parsed: ParsedRequest, sent: Sent, { registered }: ProtocolHost): ParsedRequest {
  const { request } = parsed
  const { hash, payload } = sent
  if (hash && sent.document) registered.set(hash, sent.document, hash.length + sent.document.length)
  const document = sent.document ?? registered.get(hash ?? '')
  const read = document === undefined ? undefined : library('graphql').operationIn(document, sent.name)
  const operation = { name: read?.name ?? sent.name, type: read?.type, document, hash }
  const variables = { ...read?.defaults, ...sent.variables }
  const body = Array.isArray(request.body) ? payload : request.body
  return { ...parsed, request: { ...request, body, variables, operation } }
}

/** The answer as one result. What is no result becomes an error. */
export function resultIn({ call, reply }: Answered): unknown {
  const failure = (message: string): unknown => ({ errors: [{ message: call?.miss?.message ?? message }] })
  if (!reply) return failure('This operation is live, but its batch or its socket is not.')
  if (isStream(reply.body)) cancelStream(reply.body)
  const result = reply.body && !isStream(reply.body) && jsonIn(reply.body)
  if (isFields(result) && ('data' in result || 'errors' in result)) return result
  const reason = isFields(result) && typeof result.error === 'string' ? ` ${result.error}` : ''
  return failure(`The answer has the status ${reply.status}, and no GraphQL result.${reason}`)
}
