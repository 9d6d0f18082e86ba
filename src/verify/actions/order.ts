/** Verifies actions in an order that works: it creates, then reads, then updates, and removes last. */

import type { AgreementModel } from '../../contract/model.ts'
import type { Model } from '../../records/model/model.ts'
import type { Verb } from '../../records/steps/step.ts'
import { placeholdersIn } from '../../values/template/search.ts'
import type { VerifyResult } from '../types.ts'
import type { Backend } from './backend.ts'

/** Each store comes after those that its records refer to, and after those with shorter paths. */
function byDependency(backend: Backend, agreements: AgreementModel[]): AgreementModel[] {
  const ranks = new Map<Model, number>()
  const entered = new Set<Model>()
  const enter = (store: Model | undefined): void => {
    if (!store || entered.has(store)) return
    entered.add(store)
    const parents = backend
      .agreementsOn(store)
      .flatMap(({ action }) => action?.filter(({ isParent }) => isParent) ?? [])
    for (const other of [...store.relations.map(({ to }) => to), ...parents.map((one) => one.store)])
      enter(backend.index.get(other))
    ranks.set(store, ranks.size)
  }
  const depth = ({ request }: AgreementModel): number => request.path.text.split('/').length
  for (const agreement of agreements.toSorted((a, b) => depth(a) - depth(b))) enter(backend.storeOf(agreement))
  const rank = (agreement: AgreementModel): number => ranks.get(backend.storeOf(agreement)) as number
  return agreements.toSorted((a, b) => rank(a) - rank(b) || depth(a) - depth(b))
}

/** Whether it finds its record by the user alone, as `PUT /me` does. */
function isOnUser({ action }: AgreementModel): boolean {
  const names = placeholdersIn(action?.at(-1)?.where).map((placeholder) => placeholder.names[0] as string)
  return names.length > 0 && names.every((name) => name.startsWith('user.'))
}

export class ActionRun {
  readonly #backend: Backend
  readonly #agreements: AgreementModel[]

  constructor(backend: Backend, agreements: AgreementModel[]) {
    this.#backend = backend
    this.#agreements = byDependency(backend, agreements)
  }

  #withVerb(...verbs: Verb[]): AgreementModel[] {
    return this.#agreements.filter(({ action }) => action && verbs.includes(action.at(-1)?.verb as Verb))
  }

  async #create(agreement: AgreementModel, quiet?: boolean): Promise<VerifyResult[]> {
    const { results, success } = await this.#backend.attempt(agreement, { quiet })
    if (success) this.#backend.keep(this.#backend.storeOf(agreement), success.record)
    return results
  }

  /** It changes only a record that this run has made, or the one that the agreement's own example names. */
  async #change(agreement: AgreementModel, quiet?: boolean): Promise<VerifyResult[]> {
    const { checker, made, ownUsers } = this.#backend
    const store = this.#backend.storeOf(agreement)
    const records = made.get(store) ?? []
    const credentials = isOnUser(agreement) ? ownUsers.get(agreement.auth?.store as string) : undefined
    if (isOnUser(agreement) && !credentials)
      return [checker.skip(agreement, undefined, 'It would change the data of a user that this run has not signed up.')]
    const record = records.at(-1)
    const { results, success } = await this.#backend.attempt(agreement, { record: record ?? null, quiet, credentials })
    if (agreement.action?.at(-1)?.verb === 'remove') records.pop()
    else if (record && success && !isOnUser(agreement)) Object.assign(record, success.record)
    return results
  }

  async createAndRead(): Promise<VerifyResult[]> {
    const results: VerifyResult[] = []
    for (const agreement of this.#withVerb('create')) results.push(...(await this.#create(agreement)))
    for (const agreement of this.#withVerb('list', 'read'))
      results.push(...(await this.#backend.attempt(agreement)).results)
    for (const agreement of this.#withVerb('update')) results.push(...(await this.#change(agreement)))
    return results
  }

  /** Children go before their parents, and users last. What is left of this run's records goes too. */
  async remove(): Promise<VerifyResult[]> {
    const backend = this.#backend
    const results: VerifyResult[] = []
    const { userStores } = backend.checker.session.catalogue
    const isUser = (agreement: AgreementModel): number => Number(userStores.includes(backend.storeOf(agreement).name))
    const removes = this.#withVerb('remove')
      .reverse()
      .sort((a, b) => isUser(a) - isUser(b))
    for (const [at, agreement] of removes.entries()) {
      const store = backend.storeOf(agreement)
      const isOnStore = (other: AgreementModel): boolean => backend.storeOf(other) === store
      const left = (): number => backend.made.get(store)?.length ?? 0
      const create = this.#withVerb('create').find(isOnStore)
      if (create && !left() && removes.slice(0, at).some(isOnStore)) await this.#create(create, true)
      results.push(...(await this.#change(agreement)))
      const isLast = !removes.slice(at + 1).some(isOnStore) && !isOnUser(agreement)
      for (let count = isLast ? left() : 0; count > 0; count--) await this.#change(agreement, true)
    }
    return results
  }
}
