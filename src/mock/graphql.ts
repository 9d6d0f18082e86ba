/** A request to a GraphQL endpoint: its operations, what a server would refuse, and one answer for a batch. */

import { operationOf, typedOperation } from '../catalogue/graphql/operation.ts'
import { paramsOf } from '../catalogue/routing/match.ts'
import type { AgreementModel } from '../contract/model.ts'
import { jsonReply } from '../http/exchange.ts'
import { operationsIn, refusalHead, type Sent } from '../http/graphql.ts'
import { jsonIn } from '../http/json-body.ts'
import type { ParsedRequest } from '../http/request.ts'
import { cancelStream, isStream } from '../http/stream.ts'
import { copy, isFields } from '../values/json.ts'
import { library } from '../values/lazy.ts'
import { limits } from '../values/limits.ts'
import type { MockRequest } from '../values/template/scope.ts'
import { type Answer, finish, noteBreaches, refuse } from './outcome.ts'
import type { Match } from './reply.ts'
import type { Session } from './session.ts'
import type { Script } from './streams/script.ts'
import type { Call } from './types.ts'

/** The request with the `operation` and the `variables` that agreements are matched by. */
export function withOperation({ memory }: Session, request: MockRequest, sent: Sent): MockRequest {
  const { hash, variables, payload } = sent
  if (hash && sent.document && memory.documents.size < limits.counters) memory.documents.set(hash, sent.document)
  const document = sent.document ?? memory.documents.get(hash ?? '')
  const { name, type } =
    document === undefined ? { ...sent, type: undefined } : library('graphql').operationIn(document, sent.name)
  const body = Array.isArray(request.body) ? payload : request.body
  return { ...request, body, variables, operation: { name, type, document, hash } }
}

/** A list for a batch. Any other request comes back as it is. */
export function readOperations(session: Session, parsed: ParsedRequest): ParsedRequest | ParsedRequest[] {
  const { request } = parsed
  const isEndpoint = session.catalogue.graphqlPaths.some((path) => paramsOf(path, request.path))
  const sent = isEndpoint && !parsed.malformed ? operationsIn(request) : undefined
  const read = (one: Sent): ParsedRequest => ({ ...parsed, request: withOperation(session, request, one) })
  return Array.isArray(sent) ? sent.map(read) : sent ? read(sent) : parsed
}

/** Its answer is generated, and the contract does not say what the operation selects. */
const needsDocument = ({ request: { graphql }, response, respond }: AgreementModel): boolean =>
  !!graphql?.endpoint.schema && !graphql.document && !respond && response.body === undefined

/** Whether a persisted query cannot be answered from its name alone. */
export function lacksDocument({ operation }: MockRequest, winner: AgreementModel | undefined): boolean {
  if (!operation?.hash || operation.document !== undefined) return false
  return winner ? needsDocument(winner) : operation.name === undefined
}

/** A client that gets this sends the operation again, with its document. */
export function askForDocument(session: Session, call: Call): Answer {
  const errors = [{ message: 'PersistedQueryNotFound', extensions: { code: 'PERSISTED_QUERY_NOT_FOUND' } }]
  return refuse(session, call, 200, { errors })
}

/** Undefined when a server would run the operation. */
export function refuseInvalid(
  session: Session,
  call: Call,
  agreement: AgreementModel,
  request: MockRequest,
): Answer | undefined {
  const { graphql } = agreement.request
  if (!graphql) return undefined
  if (request.method === 'GET' && request.operation?.type === 'mutation') {
    const errors = [{ message: 'Can only perform a mutation operation from a POST request.' }]
    return refuse(session, call, 405, { errors }, [['allow', 'POST']])
  }
  const operation = operationOf(agreement, request)
  const isUnanswerable = !operation && needsDocument(agreement)
  const errors = isUnanswerable
    ? [{ message: 'Must provide query string.' }]
    : operation?.errorsFor(request.variables ?? {})
  if (!errors?.length) return undefined
  const { status, type } = refusalHead(request)
  const reply = { status, headers: [['content-type', type] as [string, string]], body: JSON.stringify({ errors }) }
  return finish(session, call, 'answered', reply, { errors })
}

/** The answer as one result. What is no result becomes an error. */
export function resultIn({ call, reply }: Answer): unknown {
  const failure = (message = ''): unknown => ({ errors: [{ message }] })
  if (!reply) return failure(call?.miss?.message ?? 'This operation is live, but its batch or its socket is not.')
  if (isStream(reply.body)) cancelStream(reply.body)
  const result = reply.body && !isStream(reply.body) && jsonIn(reply.body)
  if (isFields(result) && ('data' in result || 'errors' in result)) return result
  return failure(call?.miss?.message ?? `The answer has the status ${reply.status}, and no GraphQL result.`)
}

/** A batch goes to the network only as a whole. Otherwise an operation that nothing answers gets `errors`. */
export function joinBatch(answers: Answer[]): Answer {
  const replies = answers.flatMap(({ reply }) => reply ?? [])
  const call = answers.find((one) => one.call?.miss)?.call
  const failed = answers.find((one) => one.failed)
  if (failed || !replies.length) return failed ?? { call }
  const isShared = replies.length === answers.length && replies.every(({ status }) => status === replies[0]?.status)
  const headers = new Map(
    replies
      .flatMap((reply) => reply.headers)
      .filter(([name]) => !name.startsWith('content-'))
      .map((header) => [header[0] === 'set-cookie' ? header.join() : header[0], header]),
  )
  const status = isShared ? (replies[0]?.status as number) : 200
  return { call: call ?? answers[0]?.call, reply: jsonReply(status, answers.map(resultIn), [...headers.values()]) }
}

/** The script of a subscription, which notes each result that does not fit what the call selects. */
export function checkingResults(script: Script, session: Session, call: Call, { agreement, request }: Match): Script {
  const schema = typedOperation(agreement, request)?.resultSchema
  const make: Script['make'] = (...given) => {
    const piece = script.make(...given)
    const breaches =
      schema && piece.data !== undefined ? library('schema').validate(schema, copy(piece.data), 'message') : []
    noteBreaches(session, call, agreement, breaches)
    return piece
  }
  return schema ? { ...script, make } : script
}
