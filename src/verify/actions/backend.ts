/** What one run knows of the backend's records, and the checks that aim at them. */

import type { AgreementModel } from '../../contract/model.ts'
import { type Aimed, aim, isUnique, newValue } from '../../examples/aim.ts'
import { type Input, inputsOf } from '../../examples/inputs.ts'
import type { Model } from '../../records/model/model.ts'
import type { Models } from '../../records/model/models.ts'
import { append } from '../../values/groups.ts'
import { type Fields, own } from '../../values/json.ts'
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
  readonly index: Models
  /** The records that this run has made and not removed. The last of a store is the one in use. */
  readonly made: Map<Model, Fields[]> = new Map()
  /** By store, the credentials of a user that this run has signed up, and so may change. */
  readonly ownUsers: Map<string, Record<string, string>> = new Map()
  readonly #agreements = new Map<Model, AgreementModel[]>()
  readonly #listed = new Map<Model, Fields | undefined>()
  readonly #emptied = new Set<Model>()
  readonly #byPath = new Map<string, unknown>()
  readonly #mark = Date.now().toString(36).slice(-6)
  #turn = 0

  constructor(checker: Checker) {
    const { models: stores, all } = checker.session.catalogue
    this.checker = checker
    this.index = stores
    for (const agreement of all) if (agreement.action) append(this.#agreements, this.storeOf(agreement), agreement)
  }

  storeOf({ action }: AgreementModel): Model {
    return this.index.get(action?.at(-1)?.store ?? '') as Model
  }

  agreementsOn(store: Model): AgreementModel[] {
    return this.#agreements.get(store) ?? []
  }

  #known(store: Model | undefined): Fields | undefined {
    return store && (this.made.get(store)?.at(-1) ?? this.#listed.get(store))
  }

  /** Asks a list for one of the backend's own records, where this run has made none. */
  async #find(store: Model | undefined): Promise<void> {
    if (!store || this.#known(store) || this.#listed.has(store)) return
    this.#listed.set(store, undefined)
    for (const agreement of this.agreementsOn(store)) {
      if (agreement.action?.at(-1)?.verb !== 'list' || agreement.request.methods[0] !== 'GET' || this.#known(store))
        continue
      const { success } = await this.attempt(agreement, { quiet: true })
      if (success && Object.keys(success.record).length) this.#listed.set(store, success.record)
    }
  }

  #targetOf({ model, field }: Input): Model | undefined {
    return model.relation(field)?.target
  }

  #value(agreement: AgreementModel, input: Input, record?: Fields | null): unknown {
    const { model: store, field, role } = input
    const holder = store === this.storeOf(agreement) && record !== undefined ? record : this.#known(store)
    const referred = this.#known(this.#targetOf(input))?.id
    if (role === 'key') return own(holder, field) ?? referred
    if (role !== 'sent') return undefined
    const relation = store.relation(field)
    if (relation) return relation.many ? [referred ?? []].flat() : referred
    // Another password or email would sign the user out, and another key would lose the record.
    const isKept = agreement.action?.at(-1)?.verb === 'update' && (isUnique(store, field) || store.isHidden(field))
    if (isKept) return agreement.action?.at(-1)?.replace ? own(holder, field) : undefined
    return newValue(store, field, `${this.checker.options.seed ?? 0} ${agreement.id}`, this.#mark + this.#turn)
  }

  async aim(agreement: AgreementModel, record?: Fields | null): Promise<Aimed> {
    this.#turn++
    for (const input of inputsOf(agreement)) {
      if (input.role !== 'key' && input.role !== 'sent') continue
      await this.#find(this.#targetOf(input))
      const isOwn = input.model === this.storeOf(agreement)
      if (input.role === 'key' && (!isOwn || (record === undefined && agreement.action?.at(-1)?.verb === 'read')))
        await this.#find(input.model)
    }
    const aimed = aim(agreement, (input) => this.#value(agreement, input, record))
    for (const key of agreement.request.path.keys) {
      const value = this.#byPath.get(prefixOf(agreement, key))
      const isOwn = record !== undefined && agreement.request.path.text.endsWith(`:${key}`)
      if (value !== undefined && !isOwn) aimed.values[key] ??= value
    }
    return aimed
  }

  keep(store: Model, record: Fields): void {
    append(this.made, store, record)
    for (const agreement of this.agreementsOn(store)) {
      const last = inputsOf(agreement).findLast(({ name }) => agreement.request.path.text.endsWith(`:${name.slice(7)}`))
      if (last?.model === store && last.role === 'key' && agreement.action?.at(-1)?.verb === 'read')
        this.#byPath.set(prefixOf(agreement, last.name.slice(7)), own(record, last.field))
    }
  }

  async attempt(agreement: AgreementModel, { record, ...options }: AttemptOptions = {}): Promise<Attempt> {
    const { agreement: aimed, values, sent, lacking } = await this.aim(agreement, record)
    const unsent = lacking.find(({ name }) => !name.startsWith('params.') && !agreement.request.schema)
    if (unsent) {
      const reason = `There is no record of ${unsent.model.name} to give ${unsent.name}. Give an example in the request.`
      return { results: options.quiet ? [] : [this.checker.skip(agreement, undefined, reason)] }
    }
    let success: Attempt['success']
    const heard = (actual: Observed): string | undefined => {
      const isRemoval = agreement.action?.at(-1)?.verb === 'remove'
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
