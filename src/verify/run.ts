/** Chooses the agreements to verify, and runs their checks. */
import type { Variation } from '../catalogue/overlay.ts'
import type { AgreementModel, StoreModel } from '../contract/model.ts'
import type { Session } from '../mock/session.ts'
import { escapeRegex } from '../values/escape.ts'
import { listOf } from '../values/json.ts'
import { Checker, type Send } from './checker.ts'
import { compareVariants, variantsOf, withFunctionRun } from './expect.ts'
import { type Operations, verifyRound } from './round.ts'
import type { VerifyOptions, VerifyReport, VerifyResult } from './types.ts'

export function isChosen(
  { id, tags: own, request }: AgreementModel,
  { tags, ids, methods, paths }: VerifyOptions,
): boolean {
  const any = (wanted: readonly string[] | undefined, test: (one: string) => boolean): boolean =>
    !wanted?.length || listOf(wanted).some(test)
  const below = (path: string): RegExp =>
    new RegExp(
      `^/?${path
        .replace(/^\/|\/$/g, '')
        .split(/\*+/)
        .map(escapeRegex)
        .join('.*')}(/|$)`,
      'i',
    )
  return (
    any(tags, (tag) => own.includes(tag)) &&
    any(ids, (one) => one === id) &&
    any(methods, (method) => request.methods.includes(method.toUpperCase())) &&
    any(paths, (path) => path === '/' || below(path).test(request.path.text))
  )
}

/** Why no backend could show this answer. */
function unverifiable({ fault, delay, live, unchecked }: Variation, isScenario: boolean): string | undefined {
  if ((fault && isScenario) || delay === 'forever') return 'It gives no answer to compare.'
  if (live) return 'It is live: the contract does not say what it answers.'
  return unchecked && isScenario ? 'It is marked unchecked.' : undefined
}

const refusal = (status: number): string =>
  `Its function and the backend both refuse the example request with ${status}, so no success was checked. Give values or headers that it accepts.`

const REMOVED_BEFORE = 'An earlier check has removed its record. Give it another in the setup hook.'

/** `emptied` has the stores from which the run has removed a record. */
async function verifyAgreement(
  checker: Checker,
  session: Session,
  given: AgreementModel,
  emptied: Set<unknown>,
): Promise<VerifyResult[]> {
  const removesFrom = given.action?.verb === 'remove' && given.action.store
  const wanted = checker.options.methods?.map((method) => method.toUpperCase())
  const methods = given.request.methods.filter((method) => !wanted?.length || wanted.includes(method))
  const results: VerifyResult[] = []
  for (const [name, scenario] of [[undefined, undefined] as const, ...given.scenarios]) {
    const reason =
      unverifiable({ ...given.response, ...scenario, unchecked: scenario?.unchecked }, !!scenario) ??
      (scenario && !checker.options.setup ? 'A scenario needs a setup hook to prepare the backend.' : undefined)
    if (reason) results.push(checker.skip(given, name, reason))
    for (const method of reason ? [] : methods) {
      const agreement = { ...given, request: { ...given.request, methods: [method] } }
      const result = await checker.check(agreement, name, async (actual, how) => {
        if (!scenario && emptied.has(removesFrom) && [404, 410].includes(actual.status)) return REMOVED_BEFORE
        if (removesFrom && actual.status < 300) emptied.add(removesFrom)
        const expected = await withFunctionRun(agreement, how, session.stores)
        const variants = variantsOf(agreement, scenario)
        if (expected === agreement) return compareVariants(expected, variants, actual, how)
        const result = { ...expected.response, ...scenario }
        const silence = unverifiable({ ...result, unchecked: false }, true)
        if (silence) return silence
        const differences = compareVariants(expected, variants, actual, { ...how, mode: 'shape' })
        const isRefused = !differences.length && !scenario?.status && Number(result.status) >= 400
        return isRefused ? refusal(actual.status) : differences
      })
      results.push(result)
    }
  }
  return results
}

const routeOf = ({ request }: AgreementModel): string => `${request.methods[0]} ${request.path.test}`

function takesAll({ generated, request: { headers, query, cookies, body, when } }: AgreementModel): boolean {
  return !generated && !when && [headers, query, cookies, body ?? {}].every((part) => !Object.keys(part).length)
}

interface Job {
  (): Promise<VerifyResult[]>
  /** For one that removes a record which others may need: how many steps its path has. */
  removesAt?: number
}

function jobFor(checker: Checker, session: Session, agreement: AgreementModel, emptied: Set<unknown>): Job {
  const removesAt = agreement.action?.verb === 'remove' ? agreement.request.path.text.split('/').length : undefined
  return Object.assign(() => verifyAgreement(checker, session, agreement, emptied), { removesAt })
}

/** One job for each agreement, and one for each resource with those below it. */
function jobsOf(checker: Checker, session: Session): Job[] {
  const { all } = session.catalogue
  const covered = new Set(all.filter(takesAll).map(routeOf))
  const emptied = new Set<unknown>()
  const operations: Operations = new Map()
  const enter = (store: StoreModel): StoreModel[] => {
    if (operations.has(store)) return []
    operations.set(store, {})
    return store.parent ? enter(store.parent.store) : [store]
  }
  return all
    .filter((agreement) => isChosen(agreement, checker.options))
    .flatMap((agreement) => {
      if (agreement.handler)
        return [
          async () => [checker.skip(agreement, undefined, 'It is an MSW handler, which does not say what it answers.')],
        ]
      if (!agreement.resource) return [jobFor(checker, session, agreement, emptied)]
      if (covered.has(routeOf(agreement)))
        return [async () => [checker.skip(agreement, undefined, 'An ordinary agreement answers in its place.')]]
      const { store, operation } = agreement.resource
      const roots = enter(store)
      Object.assign(operations.get(store) ?? {}, { [operation]: agreement })
      const scenarios = operation === 'list' ? [...agreement.scenarios.keys()] : []
      return [
        ...roots.map((root) => () => verifyRound(checker, operations, root)),
        ...scenarios.map((name) => async () => [
          checker.skip(agreement, name, "A resource's scenarios are not verified."),
        ]),
      ]
    })
}

export function reportOf(results: VerifyResult[]): VerifyReport {
  const count = (outcome: VerifyResult['outcome']): number =>
    results.filter((result) => result.outcome === outcome).length
  const [passed, failed, skipped] = [count('passed'), count('failed'), count('skipped')]
  return { ok: passed > 0 && !failed, passed, failed, skipped, results }
}

/** Results come in the contracts' order, however many run at once. Removals go last, the nested ones first. */
export async function runChecks(session: Session, options: VerifyOptions, send: Send): Promise<VerifyResult[]> {
  const jobs = jobsOf(new Checker(options, send), session)
  const results: VerifyResult[][] = []
  const depths = new Set(jobs.flatMap(({ removesAt }) => removesAt ?? []))
  for (const depth of [undefined, ...[...depths].sort((a, b) => b - a)]) {
    const queue = jobs.entries()
    const work = async (): Promise<void> => {
      for (const [at, job] of queue) if (job.removesAt === depth) results[at] = await job()
    }
    await Promise.all(Array.from({ length: Math.min(jobs.length, Math.max(1, options.concurrency ?? 1)) }, work))
  }
  return results.flat()
}
