/** Chooses the agreements to verify, and runs their checks in an order that works. */

import type { AgreementModel } from '../contract/model.ts'
import { takesAll } from '../contract/requests.ts'
import type { Session } from '../mock/session.ts'
import type { Model } from '../records/model/model.ts'
import { possibleFailures } from '../surface/actions.ts'
import type { Usage } from '../surface/used.ts'
import { Api } from './api/api.ts'
import type { Operation } from './api/operation.ts'
import { Backend } from './backend/backend.ts'
import { cleanUp, leftoversOf } from './backend/clean-up.ts'
import { Client, type Send, succeeded } from './backend/client.ts'
import { checkAccess } from './checks/access.ts'
import { Checklist, type Run, skippedResult } from './checks/checklist.ts'
import { checkCreate } from './checks/create.ts'
import { checkExample, whyNotSent } from './checks/example.ts'
import { checkRead } from './checks/read.ts'
import { checkRemove } from './checks/remove.ts'
import { type Account, checkSignIn, signInAsWritten, signUp } from './checks/sign-in.ts'
import { checkChange } from './checks/update.ts'
import { Warnings } from './checks/warnings.ts'
import { isChosen } from './filters.ts'
import { hintFor } from './report/hint.ts'
import type { VerifyOptions, VerifyReport, VerifyResult } from './types.ts'

const REQUESTS_PER_OPERATION = 15
/** What an operation that is still to come needs for the checks that it cannot do without. */
const LEAST_PER_OPERATION = 4

const routeOf = ({ request }: AgreementModel): string => `${request.methods[0]} ${request.path.test}`

/** By agreement, why the run has nothing to do with it. */
function leftOut(all: AgreementModel[]): Map<AgreementModel, string> {
  const covered = new Set(all.filter((one) => !one.generated && !one.handler && takesAll(one.request)).map(routeOf))
  const reasonFor = (agreement: AgreementModel): string | undefined => {
    if (agreement.handler) return 'It is an MSW handler, which does not say what it answers.'
    return agreement.generated && covered.has(routeOf(agreement))
      ? 'An ordinary agreement answers in its place.'
      : undefined
  }
  return new Map(
    all
      .flatMap((one) => [[one, reasonFor(one)] as const])
      .filter((entry): entry is [AgreementModel, string] => !!entry[1]),
  )
}

/** A namespace gives its `missing` to a list too, which never answers with it. */
function canOccur(agreement: AgreementModel, scenario: string): boolean {
  const { action, failures = {}, inherited } = agreement
  const kinds = Object.entries(failures).flatMap(([kind, name]) => (name === scenario ? kind : []))
  const isFailure = !!action && !!inherited?.has(scenario) && kinds.length > 0
  return !isFailure || possibleFailures(agreement).some((kind) => kinds.includes(kind))
}

const depthOf = ({ slot }: Operation): number => slot.split('/').length

class Verifier implements Run {
  readonly backend: Backend
  readonly warnings = new Warnings()
  readonly results: VerifyResult[] = []
  readonly #session: Session
  readonly #options: VerifyOptions
  /** The chosen operations that have not had their turn. */
  readonly #waiting: Set<Operation>
  readonly #accounts = new Map<Model | undefined, Account | undefined>()

  constructor(session: Session, backend: Backend) {
    this.#session = session
    this.backend = backend
    this.#options = backend.client.options
    this.#waiting = new Set(backend.chosen)
  }

  affords(requests: number): boolean {
    const { client, chosen, ledger } = this.backend
    const allowed = REQUESTS_PER_OPERATION * new Set([...chosen, ...client.touched]).size
    return client.requests + requests + ledger.live().length + LEAST_PER_OPERATION * this.#waiting.size <= allowed
  }

  tell(result: VerifyResult): void {
    this.results.push(result)
    this.#options.onResult?.(result)
  }

  async #checkOwn(list: Checklist): Promise<void> {
    const { operation, backend } = list
    const { agreement, effect } = operation
    const isData = !agreement.respond && !agreement.response.stream && !agreement.response.fault
    if (effect === 'sign-in' && isData) return checkSignIn(list, this.#accounts.get(operation.model))
    if (effect === 'create' && isData) return checkCreate(list)
    if (operation.removes && isData) return checkRemove(list)
    if (effect === 'read' && isData && !operation.isPlain) return checkRead(list)
    if (effect === 'change' && isData && !operation.isPlain) return checkChange(list)
    const sent = await checkExample(list, this.#session.stores)
    if (effect === 'read' && sent?.actual && succeeded(sent.actual) && !agreement.response.stream)
      await checkAccess(list, (plan) => backend.perform(operation, { ...sent.plan, streamOf: undefined, ...plan }))
  }

  /** Gives the result of the agreement itself, and then those of its scenarios. */
  async #verify(operation: Operation, withScenarios = true): Promise<VerifyResult[]> {
    const { agreement } = operation
    const { setup, signal } = this.#options
    // A namespace's scenario would otherwise be skipped aloud once for each of its agreements, and so would each error of a description.
    const isOwn = (name: string): boolean =>
      !agreement.inherited?.has(name) && !agreement.imported && (!agreement.generated || operation.lists)
    const scenarios = [...agreement.scenarios].filter(
      ([name]) => withScenarios && (setup ? canOccur(agreement, name) : isOwn(name)),
    )
    const results: VerifyResult[] = []
    this.#waiting.delete(operation)
    this.backend.client.forget(operation)
    for (const [name, scenario] of [[undefined, undefined] as const, ...scenarios]) {
      if (signal?.aborted) break
      const list = new Checklist(this, operation, name)
      const skipped =
        whyNotSent(agreement, scenario) ??
        (scenario && !setup ? 'A scenario needs a setup hook to prepare the backend.' : undefined)
      const fields = operation.effect === 'sign-in' ? this.#accounts.get(operation.model)?.fields : undefined
      if (skipped) await list.check('answer', () => ({ skipped }))
      else if (scenario)
        await checkExample(list, this.#session.stores, fields && this.backend.users.planFor(operation, fields))
      else await this.#checkOwn(list)
      results.push(list.result)
    }
    return results
  }

  /** Results come in the operations' order, however many run at once. */
  async #each(
    takes: (operation: Operation) => boolean,
    order: (a: Operation, b: Operation) => number = () => 0,
    concurrency = 1,
  ): Promise<void> {
    const operations = [...this.#waiting].filter(takes).toSorted(order)
    const done: VerifyResult[][] = []
    const queue = operations.entries()
    let told = 0
    const work = async (): Promise<void> => {
      for (const [at, operation] of queue) {
        done[at] = await this.#verify(operation)
        for (; done[told]; told++) for (const result of done[told] ?? []) this.tell(result)
      }
    }
    await Promise.all(Array.from({ length: Math.min(operations.length, concurrency) }, work))
  }

  async #signIn(model: Model): Promise<void> {
    const { backend } = this
    const { users, chosen } = backend
    const isNeeded = [...chosen].some(
      (one) => users.modelOf(one) === model && one.agreement.auth?.need !== 'none' && !users.isGiven(one),
    )
    const [signIn] = users.signIns(model)
    const isWanted = isNeeded || users.signIns(model).some((one) => chosen.has(one))
    const written = isWanted ? await signInAsWritten(backend, model, isNeeded) : undefined
    const isSignUp = (one: Operation): boolean => users.signUps(model).includes(one)
    if (written || !isWanted) this.#accounts.set(model, written)
    else {
      await this.#each(isSignUp)
      this.#accounts.set(
        model,
        isNeeded || backend.ledger.live(model).length ? await signUp(backend, model, isNeeded) : undefined,
      )
    }
    await this.#each(isSignUp)
    await this.#each((one) => one.effect === 'sign-in' && one.model === model)
    // A refused sign-in is told even when it was not chosen. Otherwise all that needs it would be skipped, and the run green.
    if (isNeeded && signIn && !chosen.has(signIn) && !this.#accounts.get(model))
      for (const result of await this.#verify(signIn, false)) this.tell(result)
  }

  /**
   * The run signs in first and signs out last. In between it creates, reads, changes, and removes children before
   * their parents.
   */
  async run(): Promise<void> {
    const { backend } = this
    const { users, api, ledger } = backend
    const userModels = new Set(api.operations.flatMap((one) => users.modelOf(one) ?? []))
    const rank = ({ model }: Operation): number => ledger.made.findIndex((row) => row.model === model)
    try {
      for (const model of userModels) await this.#signIn(model)
      await this.#each(
        (one) => one.effect === 'create' && !one.isPlain,
        (a, b) => depthOf(a) - depthOf(b),
      )
      await this.#each(
        (one) => one.effect === 'read' && !one.isPlain,
        (a, b) => Number(b.lists) - Number(a.lists),
      )
      await this.#each((one) => one.updates && one.method !== 'POST' && !one.isPlain)
      // What a person wrote out in full goes in the contracts' order. Only what needs no record of the run's can go at once.
      const { concurrency = 1 } = this.#options
      const isWritten = (one: Operation): boolean => one.isPlain && !one.removes && one.effect !== 'sign-out'
      await this.#each(
        (one) => isWritten(one) && (concurrency < 2 || !!one.model || one.keys.some(({ model }) => model)),
      )
      await this.#each(isWritten, undefined, Math.max(1, concurrency))
      const isLast = (one: Operation): number => Number(one.method === 'DELETE')
      await this.#each(
        (one) => !one.removes && one.effect !== 'sign-out',
        (a, b) => isLast(a) - isLast(b),
      )
      await this.#each(
        ({ removes }) => removes,
        (a, b) => rank(b) - rank(a),
      )
      await cleanUp(backend, (row) => userModels.has(row.model))
      for (const signOut of [...this.#waiting]) {
        await this.#each((one) => one === signOut)
        if (ledger.live().some(({ stuck }) => !stuck) || this.#waiting.size) await users.renew(users.main(signOut))
      }
    } finally {
      await cleanUp(backend, ({ stuck }) => !!stuck)
    }
  }
}

/** `unrunnable` are the results of agreements that the session could not be given. */
export async function runChecks(
  session: Session,
  options: VerifyOptions,
  send: Send,
  unrunnable: VerifyResult[],
  usage?: Usage,
): Promise<VerifyReport> {
  // The last of a `graphql` entry's agreements stands for the operations that the contracts do not name.
  const all = session.catalogue.all.filter(({ request, generated }) => !(request.graphql && generated))
  const reasons = leftOut(all)
  const api = new Api(
    session.catalogue,
    all.filter((agreement) => !reasons.has(agreement)),
  )
  for (const one of api.operations) one.use = usage?.of(one.agreement, one.method, all)
  const chosen = new Set(api.operations.filter(({ agreement, use }) => isChosen(agreement, options) && (use || !usage)))
  const backend = new Backend(api, new Client(options, send), chosen)
  const verifier = new Verifier(session, backend)
  await verifier.run()
  for (const [agreement, reason] of reasons)
    if (isChosen(agreement, options) && !usage) verifier.tell(skippedResult(agreement, reason))
  for (const result of unrunnable) verifier.tell(result)

  const { results, warnings } = verifier
  const count = (outcome: VerifyResult['outcome']): number =>
    results.filter((result) => result.outcome === outcome).length
  const [passed, failed, skipped] = [count('passed'), count('failed'), count('skipped')]
  const { secrets, requests } = backend.client
  const leftovers = leftoversOf(backend).map((one) => ({ ...one, reason: secrets.text(one.reason) }))
  const ok = passed > 0 && !failed && !options.signal?.aborted
  return {
    ok,
    passed,
    failed,
    skipped,
    results,
    warnings: warnings.all,
    leftovers,
    hint: hintFor(results, options.target),
    requests,
  }
}
