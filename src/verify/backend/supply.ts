/** Finds and makes the records that requests need. */

import type { Model } from '../../records/model/model.ts'
import type { BodyField } from '../api/body.ts'
import type { Key } from '../api/keys.ts'
import type { Operation } from '../api/operation.ts'
import { Skip, succeeded } from './client.ts'
import type { Exchange, Plan, Requester } from './exchange.ts'
import { type Row, refersTo } from './ledger.ts'
import { type Negotiation, negotiate, optionalFields } from './negotiate.ts'
import { pageOf } from './pages.ts'

const dependsOn = ({ id }: Operation, why: string): Skip =>
  new Skip(`It needs a record that could not be made. The create "${id}" ${why}`)

export class Supply {
  readonly #backend: Requester
  readonly #negotiations = new Map<Operation, Promise<Negotiation>>()
  /** The creates that are being sent. One that needs a record of its own kind does not get one. */
  readonly #busy = new Set<Operation>()
  readonly #found = new Map<Operation, Promise<Row[]>>()
  readonly #listing = new Set<Operation>()

  constructor(backend: Requester) {
    this.#backend = backend
  }

  async #guarded<Result>(create: Operation, work: () => Promise<Result>): Promise<Result> {
    this.#busy.add(create)
    return work().finally(() => this.#busy.delete(create))
  }

  /** Where a create does not answer with its record, the run must choose the key itself to find the record again. */
  #namingFields(create: Operation): BodyField[] {
    const { model, layout, agreement } = create
    if (!model || layout.pathOf(model.key) || layout.record?.type || agreement.response.headers?.location) return []
    const keys = this.#backend.api.pathFields(model)
    return optionalFields(this.#backend, create).filter(({ stored }) => keys.includes(String(stored)))
  }

  /** The first requests of a create, which find a body that the backend takes. They are sent once. */
  negotiation(create: Operation): Promise<Negotiation> {
    const known =
      this.#negotiations.get(create) ??
      this.#guarded(create, () => negotiate(this.#backend, create, { optional: this.#namingFields(create) }))
    this.#negotiations.set(create, known)
    return known
  }

  /** One more request of a create, with the body that the backend took. */
  async again(create: Operation, plan: Plan = {}): Promise<Exchange> {
    const { optional = [], values = [] } = (await this.negotiation(create)).accepted?.plan ?? {}
    const whole = {
      ...plan,
      optional: [...optional, ...(plan.optional ?? [])],
      values: new Map([...values, ...(plan.values ?? [])]),
    }
    return this.#guarded(create, () => this.#backend.perform(create, whole))
  }

  /** A new record of the run's own. Throws a `Skip` that names the create when the backend makes none. */
  async make(create: Operation, plan?: Plan): Promise<Row> {
    if (this.#busy.has(create)) throw dependsOn(create, 'needs this record first.')
    const isFirst = !this.#negotiations.has(create) && !plan
    let last: Exchange
    try {
      const { first, accepted } = await this.negotiation(create)
      last = accepted?.row && !isFirst ? await this.again(create, plan) : (accepted ?? first)
    } catch (error) {
      const isSkipped = error instanceof Skip
      throw isSkipped && error.message.includes('The create "')
        ? error
        : dependsOn(create, `${isSkipped ? 'was skipped' : 'failed'}. ${(error as Error).message}`)
    }
    if (last.row) return last.row
    throw dependsOn(
      create,
      last.doubt ? `gave no new record. ${last.doubt}` : `was answered with ${last.actual.status}.`,
    )
  }

  /** With `--method GET`, say, no create is sent, not even for another operation's sake. */
  mayCreate(create: Operation): boolean {
    const { chosen, client } = this.#backend
    const { methods = [] } = client.options
    return chosen.has(create) || !methods.length || methods.some((method) => /^post$/i.test(method))
  }

  /**
   * The `first` record of a kind is the one that others are made below, so it is left as it is. Changes go to a `spare`
   * one. Undefined when nothing creates that kind.
   */
  async own(model: Model, key: Key | undefined, which: 'first' | 'spare' | 'fresh'): Promise<Row | undefined> {
    const { api, ledger } = this.#backend
    const creates = api.creates(model, key).filter((create) => this.mayCreate(create))
    const rows = ledger.live(model).filter((row) => creates.includes(row.origin) && !row.stuck)
    const isTaken = (row: Row): boolean =>
      !!row.isSignedIn ||
      (api.isParent(model) && row === rows[0]) ||
      ledger.live().some(({ above, referred }) => [...above, ...referred].includes(row))
    const known = which === 'first' ? rows[0] : which === 'spare' ? rows.find((row) => !isTaken(row)) : undefined
    if (known) return known
    let refusal: unknown
    for (const create of creates) {
      try {
        const row = await this.make(create)
        return which === 'spare' && !rows.length && api.isParent(model) ? await this.make(create) : row
      } catch (error) {
        refusal ??= error
      }
    }
    if (refusal) throw refusal
    return undefined
  }

  /** The record that a write names as its parent, or refers to. */
  parent(model: Model, operation: Operation, key?: Key): Promise<Row | undefined> {
    const child = operation.model
    const isOnePerParent = child?.definition.unique.some(
      (fields) =>
        fields.every((field) => child.relation(field)) &&
        fields.some((field) => child.relation(field)?.target === model),
    )
    const isTaken = isOnePerParent && this.#backend.ledger.live(child).length > 0
    return this.own(model, key, isTaken && operation.effect === 'create' ? 'fresh' : 'first')
  }

  async #list(list: Operation): Promise<Row[]> {
    const { ledger } = this.#backend
    const model = list.model as Model
    for (const found of list.keys.length ? [true, false] : [true]) {
      const exchange = await this.#backend.attempt(list, { found })
      const records = exchange && succeeded(exchange.actual) ? (pageOf(exchange).records ?? []) : []
      const others = records.filter(
        (fields) => !ledger.ownRow(model, fields) && !this.#backend.values.marksIn(fields).length,
      )
      if (!exchange || !others.length) continue
      const { rows: above, slots } = exchange.address
      return others.map((fields) => ({
        model,
        fields,
        first: fields,
        origin: list,
        isOwn: false,
        above,
        referred: [],
        slots,
      }))
    }
    return []
  }

  /** One of the backend's own records, from a list. If it can, it takes one that no record of `referrer` names yet. */
  async found(model: Model, key?: Key, referrer?: Model): Promise<Row | undefined> {
    for (const list of this.#backend.api.lists(model, key).slice(0, 3)) {
      if (this.#listing.has(list)) continue
      this.#listing.add(list)
      const rows = this.#found.get(list) ?? this.#list(list)
      this.#found.set(list, rows)
      const live = (await rows.finally(() => this.#listing.delete(list))).filter(({ isRemoved }) => !isRemoved)
      const seen = referrer ? this.#backend.ledger.seen(referrer) : []
      const row = live.find((one) => !seen.some((record) => refersTo(referrer as Model, record, one))) ?? live[0]
      if (row) return row
    }
    return undefined
  }

  /** A read takes what there is. It has a record made only by a create that was chosen too. */
  async toRead(model: Model, key?: Key, prefersFound?: boolean): Promise<Row | undefined> {
    const { api, chosen, ledger } = this.#backend
    const creates = api.creates(model, key)
    const made = ledger.live(model).find(({ origin }) => creates.includes(origin))
    const row = (prefersFound ? undefined : made) ?? (await this.found(model, key)) ?? made
    return (
      row ?? (creates.some((create) => chosen.has(create)) && !prefersFound ? this.own(model, key, 'first') : undefined)
    )
  }
}

export type Supplied = Requester & { supply: Supply }
