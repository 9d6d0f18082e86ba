/** The rules that hold for every write, whoever makes it: unique keys, agreeing references, and `onRemove`. */
import { asText, type Fields, listOf, own, put, show } from '../values/json.ts'
import { takenKeys } from './generate/complete.ts'
import { sharedFields } from './generate/references.ts'
import type { Model, Relation } from './model/model.ts'
import type { Models } from './model/models.ts'
import type { Table } from './table/table.ts'

/** Another record has these values. */
export class Taken extends Error {
  readonly fields: string[]
  readonly record: Fields

  constructor(model: Model, fields: string[], record: Fields) {
    const values = fields.map((name) => `the ${name} ${show(own(record, name))}`)
    super(`The store "${model.name}" has a record with ${values.join(' and ')} already.`)
    this.fields = fields
    this.record = record
  }
}

/** A reference with `onRemove: restrict` names the record. */
export class Restricted extends Error {}

/** A key that `before` broke already, as a record may after an edit of the contract, does not stop other changes. */
export function requireUnique(model: Model, table: Table, record: Fields, before?: Fields): void {
  const changes = (name: string): boolean => !before || asText(own(before, name)) !== asText(own(record, name))
  const taken = takenKeys(model, table, record).filter((key) => key.some(changes))
  if (taken.length) throw new Taken(model, [...new Set(taken.flat())], record)
}

/** For references that are to be made up: the values on which a new record agrees with those that it refers to. */
export function agreedReferences(
  model: Model,
  given: Fields,
  isMadeUp: (field: string) => boolean,
  tableOf: (model: Model) => Table,
): Fields {
  const agreed: Fields = {}
  const settledAs = (name: string): unknown => own(given, name) ?? own(agreed, name)
  const sharing = model.relations
    .filter(({ many }) => !many)
    .map((relation) => ({ relation, shared: sharedFields(relation) }))
  const isGiven = ({ relation }: (typeof sharing)[number]): number => Number(own(given, relation.field) !== undefined)
  sharing.sort((a, b) => isGiven(b) - isGiven(a) || b.shared.length - a.shared.length)
  for (const { relation, shared } of sharing.filter(({ shared }) => shared.length)) {
    const { field, target } = relation
    const settled = shared.filter((name) => settledAs(name) !== undefined)
    const table = tableOf(target)
    if (settledAs(field) === undefined && isMadeUp(field))
      put(agreed, field, table.find(settled, settled.map(settledAs).map(asText))[0]?.record[target.key])
    for (const name of shared.filter((one) => isMadeUp(one) && !settled.includes(one)))
      put(agreed, name, own(table.get(settledAs(field)), name) ?? undefined)
  }
  return agreed
}

export interface Removal {
  /** The records that go, those that were asked for first. */
  removed: Map<Fields, Model>
  /** Records that stay, and lose an id from a list. */
  unlinked: { relation: Relation; record: Fields; id: string }[]
}

/** All that follows from removing these records. Throws `Restricted`. */
export function planRemoval(
  models: Models,
  model: Model,
  records: Fields[],
  tableOf: (model: Model) => Table,
): Removal {
  const removed = new Map(records.map((record) => [record, model]))
  const unlinked: Removal['unlinked'] = []
  const restricting: Removal['unlinked'] = []
  for (const [gone, owner] of removed) {
    const id = String(gone[owner.key])
    for (const relation of models.referrersOf(owner).filter(({ onRemove }) => onRemove !== 'keep')) {
      for (const { record } of tableOf(relation.source).find([relation.field], [id])) {
        if (relation.onRemove === 'restrict') restricting.push({ relation, record, id })
        else if (relation.many) unlinked.push({ relation, record, id })
        else removed.set(record, relation.source)
      }
    }
  }
  const stays = ({ record }: { record: Fields }): boolean => !removed.has(record)
  for (const { relation, id } of listOf(restricting.find(stays)))
    throw new Restricted(
      `The record ${id} of ${relation.target.name} cannot be removed while ${relation.source.name} refer to it`,
    )
  return { removed, unlinked: unlinked.filter(stays) }
}
