/** What one run knows of the backend's records, and the checks that aim at them. */
import { matcherIn, referencesOf, type StoreIndex } from '../../catalogue/store-index.ts'
import type { AgreementModel, StoreModel } from '../../contract/model.ts'
import { type Aimed, aim, newValue } from '../../examples/aim.ts'
import { type Input, inputsOf } from '../../examples/inputs.ts'
import { append } from '../../values/groups.ts'
import { type Fields, own } from '../../values/json.ts'
import { compile } from '../../values/template/compile.ts'
import { type AgreementOptions, verifyAgreement } from '../agreement.ts'
import type { Checker } from '../checker.ts'
import type { Observed } from '../compare.ts'
import type { VerifyResult } from '../types.ts'
import { recordIn } from './answered.ts'

/** A path up to one of its parameters, without their names: `/pets/:`. Two paths that start so speak of one record. */
function prefixOf({ request }: AgreementModel, key: string): string {
  const [before = ''] = request.path.text.split(new RegExp(`(?<=:${key})\\b`), 1)
  return before.replace(/:\w+/g, ':')
}

export interface Attempt {
  results: VerifyResult[]
  /** The answer, if it was a success, with the record that it speaks of. */
  success?: { actual: Observed; record: Fields }
}

export interface AttemptOptions extends Pick<AgreementOptions, 'quiet' | 'unchosen' | 'credentials'> {
  /** In place of the known record of the agreement's store. Null means that there is none. */
  record?: Fields | null
}

export class Backend {
  readonly checker: Checker
  readonly index: StoreIndex
  /** The records that this run has made and not removed. The last of a store is the one in use. */
  readonly made: Map<StoreModel, Fields[]> = new Map()
  /** By store, the credentials of a user that this run has signed up, and so may change. */
  readonly ownUsers: Map<string, Record<string, string>> = new Map()
  readonly #agreements = new Map<StoreModel, AgreementModel[]>()
  readonly #listed = new Map<StoreModel, Fields | undefined>()
  readonly #emptied = new Set<StoreModel>()
  readonly #byPath = new Map<string, unknown>()
  readonly #mark = Date.now().toString(36).slice(-6)
  #turn = 0

  constructor(checker: Checker) {
    const { stores, all } = checker.session.catalogue
    this.checker = checker
    this.index = stores
    for (const agreement of all) if (agreement.action) append(this.#agreements, this.storeOf(agreement), agreement)
  }

  storeOf({ action }: AgreementModel): StoreModel {
    return this.index.get(action?.store ?? '') as StoreModel
  }

  agreementsOn(store: StoreModel): AgreementModel[] {
    return this.#agreements.get(store) ?? []
  }

  #known(store: StoreModel | undefined): Fields | undefined {
    return store && (this.made.get(store)?.at(-1) ?? this.#listed.get(store))
  }

  /** Asks a list for one of the backend's own records, where this run has made none. */
  async #find(store: StoreModel | undefined): Promise<void> {
    if (!store || this.#known(store) || this.#listed.has(store)) return
    this.#listed.set(store, undefined)
    for (const agreement of this.agreementsOn(store)) {
      if (agreement.action?.verb !== 'list' || agreement.request.methods[0] !== 'GET' || this.#known(store)) continue
      const { success } = await this.attempt(agreement, { quiet: true })
      if (success && Object.keys(success.record).length) this.#listed.set(store, success.record)
    }
  }

  #targetOf({ store, field }: Input): StoreModel | undefined {
    return this.index.get(referencesOf(store).find(({ key }) => key === field)?.to ?? '')
  }

  #value(agreement: AgreementModel, input: Input, record?: Fields | null): unknown {
    const { store, field, role } = input
    const holder = store === this.storeOf(agreement) && record !== undefined ? record : this.#known(store)
    const referred = this.#known(this.#targetOf(input))?.id
    if (role === 'key') return own(holder, field) ?? referred
    if (role !== 'sent') return undefined
    const template = own(store.fields, field)
    if (matcherIn(template, 'ref')) return compile(template).traits.list ? [referred ?? []].flat() : referred
    // Another password or email would sign the user out, and another key would lose the record.
    const isKept = agreement.action?.verb === 'update' && (store.unique.includes(field) || store.hidden.includes(field))
    if (isKept) return agreement.action?.replace ? own(holder, field) : undefined
    return newValue(store, field, `${this.checker.options.seed ?? 0} ${agreement.id}`, this.#mark + this.#turn)
  }

  async aim(agreement: AgreementModel, record?: Fields | null): Promise<Aimed> {
    this.#turn++
    for (const input of inputsOf(agreement, this.index)) {
      if (input.role !== 'key' && input.role !== 'sent') continue
      await this.#find(this.#targetOf(input))
      const isOwn = input.store === this.storeOf(agreement)
      if (input.role === 'key' && (!isOwn || (record === undefined && agreement.action?.verb === 'read')))
        await this.#find(input.store)
    }
    const aimed = aim(agreement, this.index, (input) => this.#value(agreement, input, record))
    for (const key of agreement.request.path.keys) {
      const value = this.#byPath.get(prefixOf(agreement, key))
      const isOwn = record !== undefined && agreement.request.path.text.endsWith(`:${key}`)
      if (value !== undefined && !isOwn) aimed.values[key] ??= value
    }
    return aimed
  }

  keep(store: StoreModel, record: Fields): void {
    append(this.made, store, record)
    for (const agreement of this.agreementsOn(store)) {
      const last = inputsOf(agreement, this.index).findLast(({ name }) =>
        agreement.request.path.text.endsWith(`:${name.slice(7)}`),
      )
      if (last?.store === store && last.role === 'key' && agreement.action?.verb === 'read')
        this.#byPath.set(prefixOf(agreement, last.name.slice(7)), own(record, last.field))
    }
  }

  async attempt(agreement: AgreementModel, { record, ...options }: AttemptOptions = {}): Promise<Attempt> {
    const { agreement: aimed, values, sent, lacking } = await this.aim(agreement, record)
    const unsent = lacking.find(({ name }) => !name.startsWith('params.') && !agreement.request.schema)
    if (unsent) {
      const reason = `There is no record of ${unsent.store.name} to give ${unsent.name}. Give an example in the request.`
      return { results: options.quiet ? [] : [this.checker.skip(agreement, undefined, reason)] }
    }
    let success: Attempt['success']
    const heard = (actual: Observed): string | undefined => {
      const isRemoval = agreement.action?.verb === 'remove'
      if (isRemoval && !record && this.#emptied.has(this.storeOf(agreement)) && [404, 410].includes(actual.status))
        return 'An earlier check has removed its record. Give it another in the setup hook.'
      if (isRemoval && actual.status < 300) this.#emptied.add(this.storeOf(agreement))
      if (actual.status < 300) success = { actual, record: { ...sent, ...recordIn(agreement, actual) } }
      return undefined
    }
    const results = await verifyAgreement(this.checker, aimed, { ...options, examples: values, heard })
    return { results, success }
  }
}
