/** Sends an agreement's example request once, as it is or under a scenario. Its answer may be a function's, or a stream. */
import { streamKind } from '../../catalogue/messages.ts'
import { type AnyOverlay, stack } from '../../catalogue/overlay.ts'
import type { AgreementModel } from '../../contract/model.ts'
import type { ExampleRequest } from '../../examples/request.ts'
import type { StreamKind } from '../../http/framing.ts'
import type { Stores } from '../../records/stores.ts'
import { NoAnswer } from '../backend/client.ts'
import type { Exchange, Plan } from '../backend/exchange.ts'
import { compareVariants, variantsOf, withFunctionRun } from '../expect.ts'
import { unsendable } from '../graphql.ts'
import { compareStream } from '../streams/compare.ts'
import { comparisonFor, judge, judgeRefusal } from './answer.ts'
import type { Checklist, Finding } from './checklist.ts'

/** Why no backend could show this answer. */
function unverifiable({ fault, delay, live, unchecked, end }: AnyOverlay, isScenario: boolean): string | undefined {
  if (end === 'break' && isScenario) return 'It describes a lost connection.'
  if ((fault && isScenario) || delay === 'forever') return 'It gives no answer to compare.'
  if (live) return 'It is live: the contract does not say what it answers.'
  return unchecked && isScenario ? 'It is marked unchecked.' : undefined
}

/** Why the agreement, or that scenario of it, is not sent at all. */
export function whyNotSent(agreement: AgreementModel, scenario?: AnyOverlay): string | undefined {
  return (
    unsendable(agreement) ??
    unverifiable({ ...agreement.response, ...scenario, unchecked: scenario?.unchecked }, !!scenario)
  )
}

const refusal = (status: number): string =>
  `Its function and the backend both refuse the example request with ${status}, so no success was checked. Give values or headers that it accepts.`

async function compare(list: Checklist, exchange: Exchange, expected: AgreementModel): Promise<Finding> {
  const { run, backend, operation } = list
  const { actual, request } = exchange
  const scenario = list.scenario === undefined ? undefined : operation.agreement.scenarios.get(list.scenario)
  const variants = variantsOf(operation.agreement, scenario)
  const over = stack(variants[0] ?? [])
  const how = comparisonFor(run, exchange)
  const kind = streamKind(expected.response, over)
  if (!kind && expected === operation.agreement) return judge(run, exchange, scenario)
  const result = { ...expected.response, ...scenario }
  const silence = kind ? undefined : unverifiable({ ...result, unchecked: false }, true)
  if (silence) return { exchange, skipped: silence }
  const again = (): ReturnType<typeof backend.client.send> => backend.client.send(operation, request, kind)
  const differences = kind
    ? await compareStream(kind, expected, over, actual, how, again)
    : compareVariants(expected, variants, actual, { ...how, mode: 'shape' })
  if (typeof differences === 'string') return { exchange, skipped: differences }
  if (differences[0]?.field === 'status' && !scenario && actual.status >= 400)
    return judgeRefusal(run, exchange, differences)
  const isRefused = !kind && !differences.length && !scenario?.status && Number(result.status) >= 400
  return isRefused ? { exchange, skipped: refusal(actual.status) } : { exchange, differences }
}

async function send(list: Checklist, stores: Stores, plan: Plan): Promise<Finding> {
  const { run, backend, operation, scenario } = list
  const { agreement } = operation
  // A function runs once, and before the request, because only its result says whether it streams.
  let running: Promise<AgreementModel> | undefined
  const expectation = (request: ExampleRequest): Promise<AgreementModel> =>
    (running ??= withFunctionRun(agreement, comparisonFor(run, { operation, request }), stores))
  const streamOf = (request: ExampleRequest): Promise<StreamKind | undefined> =>
    expectation(request).then(
      ({ response }) => response.stream,
      () => undefined,
    )
  const expectsFault = scenario === undefined && agreement.response.fault
  let exchange: Exchange | undefined
  try {
    exchange = await backend.perform(operation, { ...plan, scenario, streamOf })
    if (expectsFault) return { skipped: 'It describes a network error, and the backend answered.' }
    return await compare(list, exchange, await expectation(exchange.request))
  } catch (error) {
    if (expectsFault && error instanceof NoAnswer && error.dropped) return { exchange: { request: error.request } }
    throw error
  } finally {
    exchange?.actual.stream?.close()
  }
}

/** Gives the request that it has sent. */
export async function checkExample(list: Checklist, stores: Stores, plan: Plan = {}): Promise<Finding['exchange']> {
  const { backend, operation, scenario } = list
  let finding: Finding | undefined
  await list.check('answer', async () => {
    finding = await send(list, stores, plan)
    const { model } = operation.keys.at(-1) ?? {}
    const isGone = finding.differences?.[0]?.field === 'status' && finding.exchange?.actual?.status === 404
    if (
      !isGone ||
      !operation.isPlain ||
      operation.effect !== 'read' ||
      scenario !== undefined ||
      operation.agreement.respond
    )
      return finding
    // The example's id need not be one that this backend has, so a real record gets its turn.
    const hasRecord = model && (await backend.supply.toRead(model, operation.keys.at(-1)).catch(() => undefined))
    if (hasRecord) finding = await send(list, stores, { ...plan, found: true })
    return finding
  })
  return finding?.exchange
}
