/**
 * The records that the stores start with. They were made one after another, in 2025, and are the same for a seed
 * whichever store is read first. Ids come first, so that stores can refer to each other, then references, then the rest.
 */
import { allowRecord, counted, pacing, withOwnBudget } from '../../values/budget.ts'
import { type Fields, own } from '../../values/json.ts'
import { between, seeded } from '../../values/random.ts'
import type { Model, Relation } from '../model/model.ts'
import type { Models } from '../model/models.ts'
import { withFieldsOf } from '../table/changes.ts'
import { Table } from '../table/table.ts'
import { complete } from './complete.ts'
import { type Draft, draft, type Generation } from './identity.ts'
import { type Choice, sharedFields, withReferences } from './references.ts'

const DAY = 864e5

interface Drafts {
  /** The ids, and the fields that the contract wrote. */
  table: Table
  /** Each with the table's counter once it had its id. */
  list: (Draft & { next: number })[]
}

/** Runs `make` for each record of a store, under one budget. */
function forEachRecord(count: number, make: (at: number) => unknown): void {
  withOwnBudget(() => {
    for (let at = 0; at < count; at++) allowRecord()
    const keepPace = pacing(count)
    for (let at = 0; at < count; at++) {
      keepPace(at)
      counted(() => make(at))
    }
  })
}

/** Whether the references of `from` cannot be chosen before those of `to`. */
function dependsOn(from: Model, to: Model): boolean {
  const reached = new Set([from])
  for (const { relations } of reached)
    for (const relation of relations) if (sharedFields(relation).length) reached.add(relation.target)
  return reached.has(to)
}

/** The record as the contract wrote it. From `whole` it takes only what it must have. */
function asWritten({ key, fields }: Model, wrote: Fields, whole: Fields): Fields {
  const isNeeded = (name: string): boolean =>
    own(wrote, name) === undefined && (name === key || !!fields.get(name)?.required)
  return withFieldsOf(wrote, whole, Object.keys(whole).filter(isNeeded))
}

export class FirstRecords {
  readonly #models: Models
  readonly #seed: number | string
  readonly #replaced: ReadonlyMap<string, Fields[]>
  readonly #drafts = new Map<Model, Drafts>()
  readonly #linked = { early: new Map<Model, Table>(), whole: new Map<Model, Table>() }
  readonly #ids = new Map<string, unknown[]>()

  /** `replaced` has the records that some stores start with in place of their own. */
  constructor(models: Models, seed: number | string, replaced: ReadonlyMap<string, Fields[]>) {
    this.#models = models
    this.#seed = seed
    this.#replaced = replaced
  }

  #draftsOf(model: Model): Drafts {
    const known = this.#drafts.get(model)
    if (known) return known
    const replaced = this.#replaced.get(model.name)
    const { records = [], count } = replaced ? { records: replaced, count: 0 } : model.definition
    const drafts: Drafts = { table: new Table(model.key), list: [] }
    const { table, list } = drafts
    for (const record of records) table.reserve(own(record, model.key))
    forEachRecord(Math.max(count, records.length), (at) => {
      const made = draft(table, { model, seed: this.#seed }, records[at] ?? {})
      table.set(made.given, 'first')
      list.push({ ...made, next: table.next })
    })
    this.#drafts.set(model, drafts)
    return drafts
  }

  /** Where stores depend on each other, the `early` stage has the references that do not, and the others follow those. */
  #withReferences(model: Model, stage: 'early' | 'whole'): Table {
    const known = this.#linked[stage].get(model)
    if (known) return known
    const isLate = (relation: Relation): boolean => !!sharedFields(relation).length && dependsOn(relation.target, model)
    const choiceOf = (relation: Relation): Choice => {
      const { target } = relation
      const shared = sharedFields(relation)
      if (target === model) return { relation, shared }
      const targets = shared.length
        ? this.#withReferences(target, stage === 'whole' ? 'early' : 'whole')
        : this.#draftsOf(target).table
      return { relation, shared, targets }
    }
    const choices = model.relations.filter((relation) => isLate(relation) === (stage === 'whole')).map(choiceOf)
    const before = stage === 'whole' ? this.#withReferences(model, 'early') : this.#draftsOf(model).table
    const linked = withReferences({ model, seed: this.#seed }, choices, before)
    this.#linked[stage].set(model, linked)
    return linked
  }

  /** For a `ref` that stands inside an object. */
  readonly #idsOf = (name: string): unknown[] => {
    const model = this.#models.get(name)
    if (model && !this.#ids.has(name))
      this.#ids.set(
        name,
        this.#draftsOf(model).list.map(({ given }) => given[model.key]),
      )
    return this.#ids.get(name) ?? []
  }

  hasId(model: Model, id: unknown): boolean {
    return !!this.#draftsOf(model).table.row(id)
  }

  /** `defaults` are for the records that the contract wrote. */
  tableOf(model: Model, defaults: Fields): Table {
    const { list } = this.#draftsOf(model)
    const { rows } = this.#withReferences(model, 'whole')
    const written = this.#replaced.get(model.name) ?? model.definition.records ?? []
    const step = Math.min(7 * DAY, Math.floor((365 * DAY) / list.length))
    const random = seeded(`${this.#seed} ${model.name}`)
    const isReference = (name: string): boolean => model.relations.some(({ field }) => field === name)
    const table = new Table(model.key)
    forEachRecord(list.length, (at) => {
      const { next, ...made } = list[at] as Drafts['list'][number]
      const now = Date.UTC(2025, 0) + at * step + between(random, 0, step - 1)
      const generation: Generation = { model, seed: this.#seed, now, idsOf: this.#idsOf }
      const wrote = written[at]
      const how = wrote ? ({ completion: 'wrote', defaults } as const) : ({ completion: 'generated' } as const)
      table.next = next
      const given = rows[at]?.record as Fields
      const whole = complete(table, generation, { ...made, given }, { ...how, skipped: isReference })
      const record = wrote && model.definition.exact ? asWritten(model, wrote, whole) : whole
      table.set(record, 'first')
      return record
    })
    return table
  }
}
