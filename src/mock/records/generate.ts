/** Makes what a record lacks: its id, and its other fields. The same seed gives the same records. */
import type { StoreModel } from '../../contract/model.ts'
import { asText, copy, type Fields, own, put, show } from '../../values/json.ts'
import { library } from '../../values/lazy.ts'
import { isMatcher } from '../../values/matchers/define.ts'
import { between, seeded } from '../../values/random.ts'
import { render } from '../../values/template/compile.ts'
import { emptyRequest, type Scope } from '../../values/template/scope.ts'
import { Table } from './table.ts'

/** What it takes to make one record. A store that no contract declares has no `model`. */
export interface Making extends Pick<Scope, 'now' | 'idsOf'> {
  model?: StoreModel
  seed: number | string
  name: string
  /** The record comes into being this moment, so a schema gives it no comments, likes or history. */
  isNew?: boolean
}

const TRIES = 50
const DAY = 864e5

function made({ model, name, seed, now, idsOf }: Making, key: string, turn: unknown): unknown {
  const scope = { request: emptyRequest(), values: {}, seed: () => `${seed} ${name} ${turn}`, now, idsOf }
  return render(model?.fields[key], scope, key)
}

/** An id that the table lacks, with the text from which the record's other fields take their seed. */
function newId(table: Table, making: Making): [id: unknown, seed: unknown] {
  const written = making.model?.fields.id
  const kind: Fields = isMatcher(written) ? written : { $is: 'integer' }
  for (let tries = 0; ; tries++) {
    if (kind.$is === 'integer') table.next = Math.max(table.next, Number(kind.gte ?? 1))
    const turn = table.next++
    const value =
      kind.$is === 'integer' ? turn : kind.$is === 'like' || tries > TRIES ? String(turn) : made(making, 'id', turn)
    const id = kind.$is === 'text' ? String(value).replace(/\s+/g, '-') : value
    if (id != null && !table.get(id)) return [id, value]
  }
}

/** A value of a unique field that no record has. */
function unusedValue(table: Table, making: Making, key: string, turn: unknown): unknown {
  let value = made(making, key, turn)
  for (let tries = 1; table.hasValue(key, value); tries++) {
    value = made(making, key, `${turn}~${tries}`)
    if (tries > 5 && typeof value === 'string' && table.hasValue(key, value))
      value = value.replace(/(?=@)|$/, `${table.next}${tries}`)
    if (tries > TRIES) throw new Error(`The unique field "${key}" of "${making.name}" has run out of values.`)
  }
  return value
}

/** The schema decides what an id is like. Where it has none, ids count up. */
function fromSchema(table: Table, { model, name, seed, now, isNew }: Making, given: Fields): Fields {
  for (let tries = 0; ; tries++) {
    const index = table.ids.length + table.removed.length + tries
    const hints = { known: given, index, now: isNew ? now : undefined, name }
    const sample = library('schema').sample(model?.schema ?? {}, seeded(`${seed} ${name} ${given.id ?? index}`), hints)
    const record = { ...given, ...(sample as Fields) }
    // The schema may read "7" as a number. But a record must be found by what it was given, even if that does not fit.
    for (const [key, value] of Object.entries(given))
      if (value != null && typeof value !== 'object' && asText(record[key]) !== asText(value)) put(record, key, value)
    if (given.id != null) return record
    if (Number.isInteger(record.id)) record.id = Math.max(Number(record.id), table.next)
    else if (record.id == null || tries > TRIES) record.id = table.next++
    if (!table.get(record.id)) return record
  }
}

/** Completes a record, and adds it. One that the contract wrote gets only the declared fields. */
export function insert(table: Table, making: Making, sent: Fields, isWritten = false): Fields {
  const { fields = {}, declared = [], unique = [], schema } = making.model ?? {}
  if (sent.id != null && table.get(sent.id))
    throw new Error(`The store "${making.name}" has a record with the id ${show(sent.id)} already.`)
  const given = schema === undefined ? sent : fromSchema(table, making, sent)
  const [id, turn] = given.id == null ? newId(table, making) : [given.id, given.id]
  if (Number.isSafeInteger(id)) table.next = Math.max(table.next, Number(id) + 1)
  const filled = Object.keys(fields).flatMap((key) => {
    if (own(given, key) !== undefined) return [[key, given[key]]]
    const isNeeded = declared.includes(key) || (!isWritten && own(fields[key], '$is') !== 'optional')
    if (key === 'id' || !isNeeded) return []
    return [[key, unique.includes(key) ? unusedValue(table, making, key, turn) : made(making, key, turn)]]
  })
  const record = copy(Object.assign({ id, ...given, ...Object.fromEntries(filled) }, { id }))
  table.set(record)
  return record
}

/** The records that a store starts with. They were made one after another, in 2025. */
export function firstRecords(making: Making, parentIds: readonly unknown[] = []): Table {
  const table = new Table()
  const { records = [], count = 0, parent } = making.model ?? {}
  for (const { id } of records) if (Number.isSafeInteger(id)) table.next = Math.max(table.next, Number(id) + 1)
  const total = Math.max(count, records.length)
  const step = Math.min(7 * DAY, Math.floor((365 * DAY) / total))
  const random = seeded(`${making.seed} ${making.name}`)
  for (let at = 0; at < total; at++) {
    const owner = parent && parentIds.length ? { [parent.key]: parentIds[at % parentIds.length] } : {}
    const now = Date.UTC(2025, 0) + at * step + between(random, 0, step - 1)
    insert(table, { ...making, now }, { ...owner, ...records[at] }, at < records.length)
  }
  return table
}

/** Their ids alone, which is all that a `ref` needs. So two stores can refer to each other. */
export function firstIds({ model, ...rest }: Making): unknown[] {
  const bare = model && { ...model, fields: { id: model.fields.id }, records: model.records?.map(({ id }) => ({ id })) }
  return firstRecords({ ...rest, model: bare }).ids
}
