/** Verifies one agreement: its response under each of its methods, and then its scenarios. */

import { streamKind } from '../catalogue/messages.ts'
import { stack, type Variation } from '../catalogue/overlay.ts'
import { type AgreementModel, usesStore } from '../contract/model.ts'
import type { Checker, CheckOptions } from './checker.ts'
import type { Comparison, Observed } from './compare.ts'
import { compareVariants, variantsOf, withFunctionRun } from './expect.ts'
import { unsendable } from './graphql.ts'
import { compareStream } from './streams/compare.ts'
import type { VerifyResult } from './types.ts'

/** Why no backend could show this answer. */
function unverifiable({ fault, delay, live, unchecked, end }: Variation, isScenario: boolean): string | undefined {
  if (end === 'break' && isScenario) return 'It describes a lost connection.'
  if ((fault && isScenario) || delay === 'forever') return 'It gives no answer to compare.'
  if (live) return 'It is live: the contract does not say what it answers.'
  return unchecked && isScenario ? 'It is marked unchecked.' : undefined
}

const refusal = (status: number): string =>
  `Its function and the backend both refuse the example request with ${status}, so no success was checked. Give values or headers that it accepts.`

export interface AgreementOptions extends CheckOptions {
  /** The filters left it out, yet its result is told. It is sent once, with no scenario. */
  unchosen?: boolean
  /** Gets the answer to the agreement's own request, and none to a scenario's. It may give a reason to skip. */
  heard?(actual: Observed): string | undefined
}

export async function verifyAgreement(
  checker: Checker,
  given: AgreementModel,
  options: AgreementOptions = {},
): Promise<VerifyResult[]> {
  // It stands for the GraphQL operations that the contracts do not name.
  if (given.request.graphql && given.generated) return []
  const { session } = checker
  const isExtra = options.quiet || options.unchosen
  const wanted = isExtra
    ? given.request.methods.slice(0, 1)
    : checker.options.methods?.map((method) => method.toUpperCase())
  const offered = given.request.graphql ? ['POST'] : given.request.methods
  const methods = offered.filter((method) => !wanted?.length || wanted.includes(method))
  const results: VerifyResult[] = []
  // A namespace's scenario would otherwise be skipped aloud once for each of its agreements.
  const scenarios = [...given.scenarios].filter(
    ([name]) => !isExtra && (checker.options.setup || !given.inherited?.has(name)),
  )
  for (const [name, scenario] of [[undefined, undefined] as const, ...scenarios]) {
    const reason =
      unsendable(given) ??
      unverifiable({ ...given.response, ...scenario, unchecked: scenario?.unchecked }, !!scenario) ??
      (scenario && !checker.options.setup ? 'A scenario needs a setup hook to prepare the backend.' : undefined)
    if (reason && !options.quiet) results.push(checker.skip(given, name, reason))
    for (const method of reason ? [] : methods) {
      const agreement = { ...given, request: { ...given.request, methods: [method] } }
      // A function runs once, and before the request, because only its result says whether it streams.
      let running: Promise<AgreementModel> | undefined
      const expectation = (how: Comparison): Promise<AgreementModel> =>
        (running ??= withFunctionRun(agreement, how, session.stores))
      const streamOf: CheckOptions['streamOf'] = (how) =>
        expectation(how).then(
          ({ response }) => response.stream,
          () => undefined,
        )
      const result = await checker.check(
        agreement,
        name,
        async (actual, asked, again) => {
          const excuse = scenario ? undefined : options.heard?.(actual)
          if (excuse) return excuse
          // Records are the backend's own, so only their shape can be asked for.
          const how = usesStore(agreement) ? { ...asked, mode: 'shape' as const } : asked
          const expected = await expectation(how)
          const variants = variantsOf(agreement, scenario)
          const over = stack(variants[0] ?? [])
          const kind = streamKind(expected.response, over)
          if (kind) return compareStream(kind, expected, over, actual, how, again)
          if (expected === agreement) return compareVariants(expected, variants, actual, how)
          const result = { ...expected.response, ...scenario }
          const silence = unverifiable({ ...result, unchecked: false }, true)
          if (silence) return silence
          const differences = compareVariants(expected, variants, actual, { ...how, mode: 'shape' })
          const isRefused = !differences.length && !scenario?.status && Number(result.status) >= 400
          return isRefused ? refusal(actual.status) : differences
        },
        { ...options, streamOf },
      )
      if (!options.quiet) results.push(result)
    }
  }
  return results
}
