/** The stores of one session: their tables, which are made when first asked for, and the writes to them. */

import { withBudget } from '../values/budget.ts'
import { copy, type Fields, listOf, own, put } from '../values/json.ts'
import { hash } from '../values/random.ts'
import type { Scope } from '../values/template/scope.ts'
import type { StoreRef } from './definition.ts'
import { type Completing, complete } from './generate/complete.ts'
import { FirstRecords } from './generate/first-records.ts'
import { type Guards, guardsFor } from './generate/guards.ts'
import { draft, draw, type Generation } from './generate/identity.ts'
import { Model } from './model/model.ts'
import { emptyDefinition, Models } from './model/models.ts'
import { given, type Inputs, NO_INPUTS } from './query/inputs.ts'
import { Query } from './query/query.ts'
import { changedFields, type TableChanges } from './table/changes.ts'
import type { Origin } from './table/row-index.ts'
import type { Table } from './table/table.ts'
import { WrittenTable } from './table/written-table.ts'
import { type StoreChange, Transactions } from './transactions.ts'
import { agreedReferences, planRemoval, requireUnique, Taken } from './writes.ts'

export interface Insertion extends Pick<Completing, 'completion' | 'skipped'> {
  origin: Exclude<Origin, 'first'>
  /** For the placeholders of `defaults`. */
  scope?: Scope
}

/** What the contracts say of all the stores. */
export interface Rules {
  readonly models: Models
  readonly guards: Guards
}

/** A reference that is made up is chosen among so many of the oldest records. */
const CANDIDATES = 50
const YEAR_SECONDS = 365 * 24 * 3600

export class Stores {
  seed: number | string = 0
  models: Models = new Models([])
  #rules: Rules = { models: this.models, guards: new Map() }
  #firstRecords?: FirstRecords
  readonly #tables = new Map<string, WrittenTable>()
  /** Changes that wait for their store's first use. */
  readonly #pending = new Map<string, TableChanges>()
  /** The records that `startWith` gave. */
  readonly #replaced = new Map<string, Fields[]>()
  /** The models of stores that no contract declares. */
  readonly #undeclared = new Map<string, Model>()
  readonly #onChange: (change: StoreChange) => void
  readonly #clock: () => number
  #stamp = { clock: 0, given: 0 }
  readonly #transactions: Transactions

  constructor(onChange: (change: StoreChange) => void, clock: () => number = () => Date.now()) {
    this.#clock = clock
    this.#onChange = onChange
    this.#transactions = new Transactions(onChange)
  }

  /** What was written to a store stays, on top of its new first records. */
  define(rules: Rules, seed: number | string): void {
    const { models } = rules
    this.#rules = rules
    if (models === this.models && seed === this.seed) return
    const isSame = ({ name, definition }: Model): boolean =>
      seed === this.seed && models.get(name)?.definition === definition
    for (const [name, { model }] of this.#tables)
      if (!isSame(model) || !model.relations.every(({ target }) => isSame(target)))
        this.restore(name, this.changesOf(name))
    this.seed = seed
    this.models = models
    this.#firstRecords = undefined
  }

  names(): string[] {
    return [...new Set([...this.models.byName.keys(), ...this.#tables.keys(), ...this.#pending.keys()])]
  }

  /** A name that no contract declares has a store that starts empty, and takes any fields. */
  model(store: StoreRef): Model {
    const name = typeof store === 'string' ? store : store.name
    const declared = this.models.get(store)
    if (declared) return declared
    if (!this.#undeclared.has(name)) this.#undeclared.set(name, new Model(name, emptyDefinition(name), () => undefined))
    return this.#undeclared.get(name) as Model
  }

  readonly table = (store: Model | string): Table =>
    this.#written(typeof store === 'string' ? this.model(store) : store).table

  query(inputs: Inputs = NO_INPUTS): Query {
    return new Query(this.table, inputs)
  }

  #written(model: Model): WrittenTable {
    const known = this.#tables.get(model.name)
    if (known) return known
    const changes = this.#pending.get(model.name)
    this.#firstRecords ??= new FirstRecords(this.models, this.seed, this.#replaced)
    const defaults = given(model.definition.defaults, NO_INPUTS.scope) as Fields
    const written = new WrittenTable(model, changes?.cleared ? undefined : this.#firstRecords.tableOf(model, defaults))
    this.#tables.set(model.name, written)
    this.#pending.delete(model.name)
    if (changes) written.apply(changes, (record, isNew) => this.#withNewFields(model, record, isNew))
    return written
  }

  /** Undefined for a store that nothing was written to. */
  changesOf(name: string): TableChanges | undefined {
    return this.#pending.get(name) ?? this.#tables.get(name)?.changes()
  }

  /** Whether a record is no longer as the store started with it. */
  isWritten(model: Model, id: string): boolean {
    return this.#written(model).wasWritten(id)
  }

  /** The store has its first records and these changes, and nothing else. Nobody is told. */
  restore(name: string, changes?: TableChanges): void {
    this.#tables.delete(name)
    if (changes) this.#pending.set(name, changes)
    else this.#pending.delete(name)
  }

  /** Gives a store its first records back. */
  resetStore(name: string): void {
    this.restore(name)
    if (this.#replaced.delete(name)) this.#firstRecords = undefined
    this.#onChange({ name })
  }

  /** As `restore`, and listeners are told. */
  rewrite(name: string, restored?: TableChanges): void {
    this.restore(name, restored)
    this.#onChange({ name, restored })
  }

  /** Stores of the same contracts and seed, with nothing written, in which a change can be tried. */
  trial(): Stores {
    const trial = new Stores(() => {}, this.#clock)
    trial.define(this.#rules, this.seed)
    return trial
  }

  reset(): void {
    this.#tables.clear()
    this.#pending.clear()
    this.#replaced.clear()
    this.#firstRecords = undefined
  }

  /** These records in place of the store's own. The first records of other stores then refer to these. */
  startWith(name: string, records: readonly Fields[]): void {
    this.restore(name, { cleared: true, next: 1, fields: [], written: [], removed: [], lastRemoved: [] })
    const added = records.map((record) =>
      this.insert(this.model(name), record, { completion: 'generated', origin: 'created' }),
    )
    this.#replaced.set(name, added)
    this.#firstRecords = undefined
  }

  /** If `work` throws, all that it wrote is undone. Listeners hear of the writes once the outermost one has ended. */
  transaction<Result>(work: () => Result): Result {
    return this.#transactions.run(work)
  }

  /** The time of a write. No two are the same, so that sorting by one gives the order of the writes. */
  #now(): number {
    const clock = this.#clock()
    const given = clock < this.#stamp.clock ? clock : Math.max(clock, this.#stamp.given + 1)
    this.#stamp = { clock, given }
    return given
  }

  #generation(model: Model, isNew?: boolean): Generation {
    const idsOf = (name: string): unknown[] => {
      const { rows, key } = this.table(name)
      return rows.slice(0, CANDIDATES).map(({ record }) => record[key])
    }
    return { model, seed: this.seed, now: this.#now(), isNew, idsOf }
  }

  #withNewFields(model: Model, record: Fields, isNew: (field: string) => boolean): Fields {
    const [table, generation] = [this.table(model), this.#generation(model)]
    const defaults = Object.entries(given(model.definition.defaults, NO_INPUTS.scope) as Fields).filter(([name]) =>
      isNew(name),
    )
    return complete(table, generation, draft(table, generation, record), {
      completion: 'generated',
      defaults: Object.fromEntries(defaults),
      guards: guardsFor(this.#rules.guards, model, 'fixed'),
      skipped: (name) => !isNew(name),
    })
  }

  /** Completes a record and adds it. Throws `Taken`. */
  insert(model: Model, fields: Fields, { completion, origin, scope = NO_INPUTS.scope, skipped }: Insertion): Fields {
    const written = this.#written(model)
    const { table } = written
    const { next } = table
    const id = own(fields, model.key)
    if (id != null && table.row(id)) throw new Taken(model, [model.key], fields)
    const generation = this.#generation(model, origin === 'created')
    // It has been there all along, and is the same for a seed whenever the app asks for it.
    if (origin === 'generated')
      generation.now = Date.UTC(2025, 0) + (hash(`${model.name} ${id ?? next}`) % YEAR_SECONDS) * 1000
    const guards = guardsFor(
      this.#rules.guards,
      model,
      completion === 'sent' ? 'all' : origin === 'generated' ? 'fixed' : 'none',
    )
    const ownScope = { ...scope, now: generation.now, seed: () => `${this.seed} ${model.name} ${next}` }
    const defaults = origin === 'created' ? (given(model.definition.defaults, ownScope) as Fields) : {}
    const isMadeUp = (name: string): boolean => {
      const { required, nullable } = model.fields.get(name) ?? {}
      return (completion !== 'sent' || (!!required && !nullable)) && !skipped?.(name) && !guards?.has(name)
    }
    const work = (): Fields => {
      this.#transactions.note(() => void (table.next = next))
      const agreed = agreedReferences(model, { ...defaults, ...fields }, isMadeUp, this.table)
      const how = { completion, defaults: { ...agreed, ...defaults }, guards, skipped }
      const record = complete(table, generation, draft(table, generation, fields), how)
      requireUnique(model, table, record)
      this.#transactions.note(written.set(record, origin), {
        name: model.name,
        id: table.idOf(record),
        record,
        origin,
        added: id == null,
      })
      return record
    }
    return withBudget(() => this.transaction(work))
  }

  /** Puts a record in the place of the one with its id. `kept` are timestamps that the caller has set. Throws `Taken`. */
  replace(model: Model, fields: Fields, kept: readonly string[] = []): Fields {
    const written = this.#written(model)
    const before = written.table.get(own(fields, model.key)) as Fields
    const record = copy(fields)
    const stamped = [...model.fields.values()].filter(
      ({ name, timestamp }) => timestamp === 'update' && !kept.includes(name),
    )
    const generation = this.#generation(model)
    for (const { name } of stamped) put(record, name, draw(generation, name, ''))
    requireUnique(model, written.table, record, before)
    const change = { name: model.name, id: written.table.idOf(record), record, changed: changedFields(before, record) }
    this.transaction(() => this.#transactions.note(written.set(record, 'created'), change))
    return record
  }

  /** Removes records, and does what the references to them ask for. Throws `Restricted`. */
  remove(model: Model, records: Fields[]): void {
    const { removed, unlinked } = planRemoval(this.models, model, records, this.table)
    this.transaction(() => {
      for (const [record, owner] of removed) {
        const id = String(record[owner.key])
        this.#transactions.note(this.#written(owner).delete(id), { name: owner.name, id })
      }
      for (const { relation, record, id } of unlinked) {
        const { source, field } = relation
        const current = this.table(source).get(record[source.key]) as Fields
        this.replace(source, { ...current, [field]: listOf(current[field]).filter((one) => String(one) !== id) })
      }
    })
  }

  /** Makes a change that was made to another copy of the stores. Nobody is told, and no rule is applied again. */
  replay({ name, id, record, changed, origin = 'created', added, restored }: StoreChange): void {
    if (id === undefined) {
      this.restore(name, restored)
      return
    }
    const model = this.model(name)
    const written = this.#written(model)
    if (!record) written.delete(id)
    else if (changed) written.change(record, changed)
    // Both copies have given this id, each to a record of its own.
    else if (added && written.table.row(id)) {
      const { given: renumbered } = draft(written.table, this.#generation(model), { ...record, [model.key]: undefined })
      written.set(renumbered, origin)
    } else written.set(record, origin)
  }
}
