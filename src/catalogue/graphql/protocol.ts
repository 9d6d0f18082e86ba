/** GraphQL as a protocol: a request's operations, and what a server refuses. */

import type { AgreementModel } from '../../contract/model.ts'
import { operationsIn, refusalHead } from '../../http/graphql.ts'
import { framedResults, resultsType } from '../../http/graphql-streams.ts'
import type { ParsedRequest } from '../../http/request.ts'
import type { Difference } from '../../values/difference.ts'
import { copy, own } from '../../values/json.ts'
import { library } from '../../values/lazy.ts'
import type { MockRequest } from '../../values/template/scope.ts'
import { streamKind } from '../messages.ts'
import type { Answered, Missable, Protocol, ProtocolHost } from '../protocol.ts'
import { answerBatch } from './batch.ts'
import { withOperation } from './call.ts'
import { described, operationOf } from './operation.ts'
import { openSocket } from './socket.ts'

/** Whether the agreement's answer is generated, and the contract does not say what the operation selects. */
const needsDocument = ({ request: { graphql }, response, respond }: AgreementModel): boolean =>
  !!graphql?.endpoint.schema && !graphql.document && !respond && response.body === undefined

async function answerOne<Call extends Missable>(
  call: ParsedRequest,
  host: ProtocolHost<Call>,
): Promise<Answered<Call>> {
  const answer = await host.answer(call)
  return answer.reply ? { ...answer, reply: framedResults(answer.reply, call.request) } : answer
}

/** How a result differs from what the call selects. `root` names it in each difference. */
function breachesOf(agreement: AgreementModel, request: MockRequest, result: unknown, root: string): Difference[] {
  const operation = operationOf(agreement, request)
  if (operation?.isTyped) return library('schema').validate(operation.resultSchema, copy(result), root)
  return operation?.lackingTypenames(own(result, 'data'), [root, 'data']) ?? []
}

export const GRAPHQL: Protocol = {
  carry(parsed, agreements, host) {
    if (parsed.socket) {
      const opened = openSocket(parsed, agreements, host)
      return opened && Promise.resolve(opened)
    }
    const sent = parsed.malformed ? undefined : operationsIn(parsed.request)
    if (Array.isArray(sent)) return answerBatch(parsed, sent, agreements, host)
    return sent && answerOne(withOperation(parsed, sent, host), host)
  },

  askForMore({ operation }, matched) {
    if (!operation?.hash || operation.document !== undefined) return undefined
    if (matched ? !needsDocument(matched) : operation.name !== undefined) return undefined
    const errors = [{ message: 'PersistedQueryNotFound', extensions: { code: 'PERSISTED_QUERY_NOT_FOUND' } }]
    return { status: 200, body: { errors } }
  },

  refuse(agreement, request) {
    if (request.method === 'GET' && request.operation?.type === 'mutation') {
      const errors = [{ message: 'Can only perform a mutation operation from a POST request.' }]
      return { status: 405, headers: [['allow', 'POST']], body: { errors } }
    }
    const operation = operationOf(agreement, request)
    const isUnanswerable = !operation && needsDocument(agreement)
    const errors = isUnanswerable
      ? [{ message: 'Must provide query string.' }]
      : operation?.errorsFor(request.variables ?? {})
    if (!errors?.length) return undefined
    const { status, type } = refusalHead(request)
    return { status, headers: [['content-type', type]], body: { errors } }
  },

  signing: (agreement, request) => operationOf(agreement, request)?.signing,

  complete(given, agreement, request, over) {
    const base = described({ ...agreement, response: given }, request).response
    const check = (result: unknown, root: string): Difference[] => breachesOf(agreement, request, result, root)
    if (streamKind(base, over)) {
      const type = resultsType(request)
      return { ...base, check, headers: { ...(type && { 'content-type': type }), ...base.headers } }
    }
    if (!agreement.request.graphql?.endpoint.schema) return { ...base, check }
    if (base.schema === given.schema) return base
    // The executor's own result fits, and checking it would compile a validator for each document.
    const isWritten = [base.body, base.patch, ...over.edits.map(({ patch }) => patch)].some((one) => one !== undefined)
    return isWritten || over.replaced ? { ...base, verbatim: undefined } : { ...base, unchecked: true }
  },
}
