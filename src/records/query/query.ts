/** Reads records for one request: their fields through references, their derived fields, and those that meet conditions. */
import { spend } from '../../values/budget.ts'
import { type Fields, isNumber, listOf, own } from '../../values/json.ts'
import { compile } from '../../values/template/compile.ts'
import type { Template } from '../../values/template/template.ts'
import type { Derived, Model, Relation } from '../model/model.ts'
import { resolvePath, type Segment } from '../model/path.ts'
import { compareRanks, parseSort, type Rank, type SortKey } from '../table/order.ts'
import type { Row } from '../table/row-index.ts'
import type { Table } from '../table/table.ts'
import { type Alternatives, type Condition, equalTo, readConditions } from './conditions.ts'
import type { Inputs } from './inputs.ts'

export type Read = (record: Fields) => unknown

/** Whether an index can hold the value of this name. */
const isStored = (model: Model, name: string): boolean =>
  !model.isComputed(name) && (model.fields.has(name) || !name.includes('.'))

function holdsNoList(model: Model, name: string): boolean {
  const isScalar = ({ traits, written }: Template): boolean =>
    !!traits.type || (traits.same?.every(isScalar) ?? Object(written) !== written)
  const field = model.fields.get(name)
  return !!field && (field.reference ? !field.reference.many : isScalar(compile(field.type)))
}

/** Hides the error of binary fractions, as in 0.1 + 0.2. */
const tidy = (sum: number): number => (Number.isInteger(sum) ? sum : Number(sum.toPrecision(14)))

export class Query {
  readonly inputs: Inputs
  readonly table: (model: Model) => Table
  readonly #derivers = new Map<Derived, Read>()

  constructor(table: (model: Model) => Table, inputs: Inputs) {
    this.table = table
    this.inputs = inputs
  }

  /** What a reference leads to: a record, null where that is gone, or a list of records. */
  follow({ field, source, target }: Relation, record: Fields): Fields | Fields[] | null | undefined {
    const ids = own(record, field)
    if (ids == null) return ids
    const table = this.table(target)
    if (Array.isArray(ids)) return ids.flatMap<Fields>((id) => table.get(id) ?? [])
    const found = table.get(ids)
    if (found || !source.definition.loose) return found ?? null
    const { required, nullable } = source.fields.get(field) ?? {}
    if (nullable) return null
    // A description's schema takes no null here. Where it must have a record, that is the removed one as it was.
    return required
      ? (table.removed.findLast((row) => table.idOf(row.record) === String(ids))?.record ?? null)
      : undefined
  }

  /** Reads a derived field. A list gives the records as they are stored. */
  deriver(model: Model, derived: Derived): Read {
    const known = this.#derivers.get(derived) ?? this.#newDeriver(model, derived)
    this.#derivers.set(derived, known)
    return known
  }

  #newDeriver(model: Model, { kind, relation, path = '', where, sort, times }: Derived): Read {
    if (!relation) {
      const read = this.reader(model, path)
      return (record) => read(record) ?? null
    }
    const { source, field } = relation
    const alternatives = readConditions(where, this.inputs, 'filter')
    const order = parseSort(sort)
    const rowsOf = (record: Fields): readonly Row[] => {
      const belongs = { name: field, ...equalTo([record[model.key]]) }
      if (alternatives.length === 1) return this.select(source, [[belongs, ...(alternatives[0] ?? [])]], order)
      const meets = this.tester(source, alternatives)
      return this.select(source, [[belongs]], order).filter((row) => meets(row.record))
    }
    if (kind === 'count') return (record) => rowsOf(record).length
    if (kind === 'exists') return (record) => rowsOf(record).length > 0
    if (kind === 'list') return (record) => rowsOf(record).map((row) => row.record)
    const [term, factor] = [this.reader(source, path), times ? this.reader(source, times) : () => 1]
    const total = (value: unknown): number =>
      listOf(value).reduce<number>((sum, one) => sum + (isNumber(one) ? Number(one) : 0), 0)
    return (record) =>
      tidy(rowsOf(record).reduce((sum, row) => sum + total(term(row.record)) * total(factor(row.record)), 0))
  }

  #segmentReader({ model, name, relation, derived }: Segment): Read {
    if (derived) return this.deriver(model, derived)
    return relation ? (record) => this.follow(relation, record) : (record) => own(record, name)
  }

  /** Reads a field, hidden or not. A name with dots goes through references, derived lists and objects. */
  reader(model: Model, path: string): Read {
    if (isStored(model, path)) return (record) => own(record, path)
    const { segments, inner } = resolvePath(model, path)
    const steps: Read[] = [
      ...segments.map((segment) => this.#segmentReader(segment)),
      ...inner.map((name) => (value: Fields) => own(value, name)),
    ]
    const through = (value: unknown, step: Read): unknown => {
      if (!Array.isArray(value)) return value == null ? undefined : step(value as Fields)
      // A client may send a name that goes back and forth between two stores, and so multiplies the list each time.
      if (steps.length > 3) spend(value.length)
      return value.flatMap((item) => through(item, step) ?? [])
    }
    return (record) =>
      Object.hasOwn(record, path) && !model.isComputed(path) ? record[path] : steps.reduce(through, record)
  }

  tester(model: Model, alternatives: Alternatives): (record: Fields) => boolean {
    const tests = alternatives.map((all) =>
      all.map(({ name, accepts }) => [this.reader(model, name), accepts] as const),
    )
    return (record) => tests.some((all) => all.every(([read, accepts]) => accepts(read(record))))
  }

  ranker(model: Model, order: readonly SortKey[]): (row: Row) => Rank {
    const readers = order.map(({ field }) => (field === undefined ? () => null : this.reader(model, field)))
    return ({ record, position }) => ({ values: readers.map((read) => read(record)), position })
  }

  /** The rows that meet the conditions, in order. Never keep or change the list, which may be an index's own. */
  select(model: Model, alternatives: Alternatives, order: readonly SortKey[] = []): readonly Row[] {
    if (!alternatives.length) return []
    const table = this.table(model)
    const all = alternatives.length === 1 ? (alternatives[0] as Condition[]) : []
    const byId = all.find(({ name, texts }) => name === model.key && texts)
    const indexed = byId ? [] : indexable(model, all)
    const isPresorted = !byId && order.every(({ field }) => field === undefined || isStored(model, field))
    const found = byId
      ? listOf(byId.texts).flatMap((id) => table.row(id) ?? [])
      : table.find(
          indexed.map(({ name }) => name),
          indexed.flatMap(({ texts = [] }) => texts),
          isPresorted ? order : [],
        )
    const rest = alternatives.map((conditions) => conditions.filter((one) => one !== byId && !indexed.includes(one)))
    const meets = rest.some(({ length }) => !length) ? undefined : this.tester(model, rest)
    const rows = meets ? found.filter(({ record }) => meets(record)) : found
    if (isPresorted || rows.length < 2) return rows
    const rankOf = this.ranker(model, order)
    const ranked = rows.map((row) => ({ row, rank: rankOf(row) }))
    return ranked.sort((a, b) => compareRanks(order, a.rank, b.rank)).map(({ row }) => row)
  }
}

/** The conditions that one index can answer together, in the order of its fields. */
function indexable(model: Model, conditions: Condition[]): Condition[] {
  const exact = conditions.filter(({ name, texts }) => texts?.length === 1 && isStored(model, name))
  if (exact.length < 2) return exact
  const scalars = exact.filter(({ name }) => holdsNoList(model, name)).sort((a, b) => (a.name < b.name ? -1 : 1))
  return [...listOf(exact.find((one) => !scalars.includes(one))), ...scalars]
}
