/** Chooses the agreements to verify, and runs their checks. */
import type { AgreementModel } from '../contract/model.ts'
import type { Session } from '../mock/session.ts'
import { escapeRegex } from '../values/escape.ts'
import { listOf } from '../values/json.ts'
import { Backend } from './actions/backend.ts'
import { ActionRun } from './actions/order.ts'
import { endsSession, signIn } from './actions/sign-in.ts'
import { verifyAgreement } from './agreement.ts'
import { Checker, type Send } from './checker.ts'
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

const routeOf = ({ request }: AgreementModel): string => `${request.methods[0]} ${request.path.test}`

function takesAll({ generated, request: { headers, query, cookies, body, when } }: AgreementModel): boolean {
  return !generated && !when && [headers, query, cookies, body ?? {}].every((part) => !Object.keys(part).length)
}

/** One job for each agreement, and one for each resource with those below it. */
function jobsOf(backend: Backend, chosen: AgreementModel[]): (() => Promise<VerifyResult[]>)[] {
  const { checker } = backend
  const { all } = checker.session.catalogue
  const covered = new Set(all.filter(takesAll).map(routeOf))
  return chosen.flatMap((agreement) => {
    if (agreement.handler)
      return [
        async () => [checker.skip(agreement, undefined, 'It is an MSW handler, which does not say what it answers.')],
      ]
    if (agreement.generated && covered.has(routeOf(agreement))) return []
    return [() => verifyAgreement(checker, agreement)]
  })
}

export function reportOf(results: VerifyResult[]): VerifyReport {
  const count = (outcome: VerifyResult['outcome']): number =>
    results.filter((result) => result.outcome === outcome).length
  const [passed, failed, skipped] = [count('passed'), count('failed'), count('skipped')]
  return { ok: passed > 0 && !failed, passed, failed, skipped, results }
}

/** Results come in the jobs' order, however many run at once. */
async function runJobs(jobs: (() => Promise<VerifyResult[]>)[], concurrency = 1): Promise<VerifyResult[]> {
  const results: VerifyResult[][] = []
  const queue = jobs.entries()
  const work = async (): Promise<void> => {
    for (const [at, job] of queue) results[at] = await job()
  }
  await Promise.all(Array.from({ length: Math.min(jobs.length, Math.max(1, concurrency)) }, work))
  return results.flat()
}

/** It signs in first, and signs out last. Between the actions' writes and their removals come all the others. */
export async function runChecks(session: Session, options: VerifyOptions, send: Send): Promise<VerifyResult[]> {
  const backend = new Backend(new Checker(session, options, send))
  const chosen = new Set(session.catalogue.all.filter((agreement) => isChosen(agreement, options)))
  const signedIn = await signIn(backend, chosen)
  const isAction = ({ action }: AgreementModel): boolean => !!action
  const actions = new ActionRun(backend, [...chosen].filter(isAction))
  const others = [...chosen].filter((agreement) => !isAction(agreement))
  return [
    ...signedIn,
    ...(await actions.createAndRead()),
    ...(await runJobs(
      jobsOf(
        backend,
        others.filter((one) => !endsSession(one)),
      ),
      options.concurrency,
    )),
    ...(await actions.remove()),
    ...(await runJobs(jobsOf(backend, others.filter(endsSession)))),
  ]
}
