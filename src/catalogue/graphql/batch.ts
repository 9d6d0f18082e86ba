/** Answers a batch: each operation is a call of its own, and all draw on one budget. */
import type { AgreementModel } from '../../contract/model.ts'
import { jsonReply } from '../../http/exchange.ts'
import { refusalHead, type Sent } from '../../http/graphql.ts'
import type { ParsedRequest } from '../../http/request.ts'
import { SharedBudget } from '../../values/budget.ts'
import { limits } from '../../values/limits.ts'
import type { Answered, Missable, ProtocolHost } from '../protocol.ts'
import { resultIn, withOperation } from './call.ts'
import { typedOperation } from './operation.ts'

/** The most values that the call generates. One whose answer is written counts as none. */
function costOf({ request }: ParsedRequest, agreements: AgreementModel[]): number {
  const named = (name?: string): AgreementModel | undefined =>
    agreements.find((one) => one.request.graphql?.name === name)
  const agreement = named(request.operation?.name) ?? named()
  if (!agreement || agreement.respond || agreement.response.body !== undefined) return 0
  return typedOperation(agreement, request)?.cost(request.variables) ?? 0
}

/** A batch goes to the network only as a whole. Otherwise an operation that nothing answers gets `errors`. */
function joined<Call extends Missable>(answers: Answered<Call>[]): Answered<Call> {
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

export async function answerBatch<Call extends Missable>(
  parsed: ParsedRequest,
  sent: Sent[],
  agreements: AgreementModel[],
  host: ProtocolHost<Call>,
): Promise<Answered<Call>> {
  if (sent.length > limits.batch) {
    const errors = [{ message: `A batch may have at most ${limits.batch} operations.` }]
    return { reply: jsonReply(refusalHead(parsed.request).status, { errors }) }
  }
  const calls = sent.map((one) => withOperation(parsed, one, host))
  const cost = calls.reduce((sum, call) => sum + costOf(call, agreements), 0)
  // A batch that cannot fit is refused before its first operations use up the time and the memory.
  const budget = new SharedBudget('batch', limits.generated)
  if (cost > limits.generated) budget.left = 0
  return joined(await Promise.all(calls.map((call) => host.answer(call, { budget }))))
}
