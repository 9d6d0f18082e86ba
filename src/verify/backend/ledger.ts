/** The backend's records that the run knows: those that it has made, and those that it has seen. */

import type { Model } from '../../records/model/model.ts'
import { asText, type Fields, isFields, own, stringify } from '../../values/json.ts'
import type { Operation } from '../api/operation.ts'
import type { User } from './client.ts'
import type { Values } from './values.ts'

export interface Row {
  model: Model
  fields: Fields
  /** The record's fields when the run first saw it. */
  first: Fields
  /** The create that made it, or the list that showed it. */
  origin: Operation
  /** The run has made it, and so may change it. */
  isOwn: boolean
  isChanged?: boolean
  /** The record is the user as whom the run asks, so it must stay until the end. */
  isSignedIn?: boolean
  isRemoved?: boolean
  /** Why the run could not remove it. */
  stuck?: string
  /** The records that the path of `origin` named. */
  above: Row[]
  /** The records that its create's body named. */
  referred: Row[]
  /** By slot, the values that the path of `origin` had. */
  slots: Map<string, unknown>
  /** The slots at which a read has found this very record. */
  readAt?: string[]
  /** Who made it. */
  user?: User
  /** The last segment of its create's `Location`. */
  located?: string
}

const MOST_SEEN = 10_000

function identifiersOf(model: Model): string[] {
  const unique = model.definition.unique.flatMap((key) => (key.length === 1 ? key : []))
  return [model.key, 'id', 'uuid', '_id', 'pk', ...unique, 'slug', 'username', 'login', 'key', 'sha', 'name']
}

/** Undefined when the two have no field that would tell. */
export function isSameRecord(model: Model, a: Fields, b: Fields): boolean | undefined {
  const name = identifiersOf(model).find((one) => own(a, one) != null && own(b, one) != null)
  return name === undefined ? undefined : asText(a[name]) === asText(b[name])
}

/** Tests whether a record that an answer shows is the row's. */
export const isRecordOf =
  ({ model, fields }: Row) =>
  (record: Fields): boolean =>
    !!isSameRecord(model, record, fields)

/** The value that tells a record from the others of its kind. */
export const identityOf = (model: Model, fields: Fields): unknown =>
  identifiersOf(model)
    .map((name) => own(fields, name))
    .find((value) => value != null)

export function refersTo(model: Model, record: Fields, row: Row): boolean {
  const { key } = row.model
  const isIt = (value: unknown): boolean =>
    value != null && asText(isFields(value) ? value[key] : value) === asText(row.fields[key])
  return model.relations.some(
    ({ target, field, as = field }) => target === row.model && [field, as].some((name) => isIt(own(record, name))),
  )
}

/** A comment without its replies and its parent, which are other records of its kind. */
export function withoutKin(model: Model, fields: Fields): Fields {
  const isKin = (name: string): boolean =>
    model.relation(name)?.target === model || model.derived.get(name)?.relation?.source === model
  return Object.fromEntries(Object.entries(fields).filter(([name]) => !isKin(name)))
}

export const ancestorsOf = (row: Row): Row[] =>
  [...row.above, ...row.referred].flatMap((parent) => [parent, ...ancestorsOf(parent)])

export class Ledger {
  /** In the order in which the run made them. */
  readonly made: Row[] = []
  readonly #seen = new Map<Model, Fields[]>()

  /** The run's own records that still exist. */
  live(model?: Model): Row[] {
    return this.made.filter((row) => !row.isRemoved && (!model || row.model === model))
  }

  ownRow(model: Model, fields: Fields): Row | undefined {
    return this.live(model).find((row) => isSameRecord(model, row.fields, fields))
  }

  see(model: Model, records: Fields[]): void {
    const isOwn = (fields: Fields): boolean =>
      this.made.some((row) => row.model === model && isSameRecord(model, row.fields, fields))
    const seen = [...(this.#seen.get(model) ?? []), ...records.filter((fields) => !isOwn(fields))]
    this.#seen.set(model, seen.slice(0, MOST_SEEN))
  }

  /** The backend's own records that the run has seen, each once. */
  seen(model: Model): Fields[] {
    const all = this.#seen.get(model) ?? []
    return [...new Map(all.map((fields) => [identityOf(model, fields) ?? stringify(fields), fields])).values()]
  }

  /** The record as the run first saw it, if it has. */
  seenAs(model: Model, fields: Fields): Fields | undefined {
    return this.#seen.get(model)?.find((seen) => isSameRecord(model, seen, fields))
  }

  /** Another table may have a record with the same id, so where the run's has marked texts, those must show. */
  noteRead(row: Row, slot: string, shown: Fields, values: Values): void {
    const marks = values.marksIn(row.fields)
    const isIt = marks.length
      ? values.marksIn(shown).some((mark) => marks.includes(mark))
      : isSameRecord(row.model, row.fields, shown)
    if (isIt) row.readAt = [...(row.readAt ?? []), slot]
  }

  /** What can be reached only below a record goes with it, and so does what its model removes with it. */
  remove(row: Row): void {
    row.isRemoved = true
    const cascades = ({ model }: Row): boolean =>
      model.relations.some(({ target, onRemove }) => target === row.model && onRemove === 'cascade')
    for (const other of this.live())
      if (other.above.includes(row) || (other.referred.includes(row) && cascades(other))) this.remove(other)
  }
}
