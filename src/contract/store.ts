/** Reads a store: the fields of its records, and those that it starts with. */
import { asText, copy, type Fields, isFields, isText, mapFields, own, show } from '../values/json.ts'
import { isMatcher } from '../values/matchers/define.ts'
import { below, type Report } from '../values/report.ts'
import { suggest } from '../values/suggest.ts'
import { checkKeys } from './keys/section.ts'
import { storeOptions } from './keys/stores.ts'
import { namesOf } from './layer.ts'
import type { StoreModel, Surroundings } from './model.ts'

export const FIELD_TYPES: Fields = {
  string: { $is: 'text', type: 'words' },
  number: { $is: 'float' },
  datetime: { $is: 'date' },
  date: { $is: 'date', format: 'YYYY-MM-DD' },
  text: { $is: 'text', type: 'sentence' },
  ...Object.fromEntries(
    ['integer', 'float', 'boolean', 'name', 'email', 'phone', 'address', 'uuid4'].map(($is) => [$is, { $is }]),
  ),
}

function fieldTemplate(written: unknown, report: Report): unknown {
  if (isMatcher(written)) return written
  if (isFields(written)) return mapFields(written, (item, key) => fieldTemplate(item, below(report, key)))
  if (
    Array.isArray(written) &&
    written.length > 1 &&
    written.every((item) => isText(item) && !own(FIELD_TYPES, item))
  ) {
    const remedy = `For one of several values, write { $is: anyOf, values: [${written.join(', ')}] }.`
    report([0], `${show(written[0])} is no field type.`, remedy)
    return { $is: 'list', of: FIELD_TYPES.string }
  }
  if (Array.isArray(written)) return { $is: 'list', of: fieldTemplate(written[0], below(report, 0)) }
  const known = own(FIELD_TYPES, String(written))
  if (!known) report([], `${show(written)} is no field type.`, suggest(written, Object.keys(FIELD_TYPES)))
  return known ?? FIELD_TYPES.string
}

/** Records show the fields that the contract does not declare. One that some records lack is optional. */
function inferredFields(records: Fields[]): Fields {
  const names = new Set(records.flatMap(Object.keys).filter((name) => name !== 'id'))
  return Object.fromEntries(
    [...names].map((name) => {
      const values = records.map((record) => own(record, name))
      const example = { $is: 'like', of: values.find((value) => value != null) ?? null }
      const nullable = values.includes(null) ? { $is: 'anyOf', values: [example, null] } : example
      return [name, values.includes(undefined) ? { $is: 'optional', of: nullable } : nullable]
    }),
  )
}

function reportRepeats(records: Fields[], key: string, report: Report): void {
  const seen = new Set<string>()
  for (const [at, record] of records.entries()) {
    const value = own(record, key)
    if (value == null) continue
    if (seen.has(asText(value))) report(['records', at, key], `The ${key} ${show(value)} repeats.`, 'Change it.')
    seen.add(asText(value))
  }
}

/** `kept` has passed the check of its keys. `given` are fields that it has without declaring them. */
export function storeOf(kept: Fields, { source, at }: Surroundings, report: Report, given: Fields = {}): StoreModel {
  const records = copy(kept.records as Fields[] | undefined)
  const unique = namesOf(kept.unique)
  for (const key of new Set(['id', ...unique])) reportRepeats(records ?? [], key, report)
  const declared = mapFields((kept.fields ?? {}) as Fields, (field, key) =>
    fieldTemplate(field, below(report, 'fields', key)),
  )
  const id = records?.some((record) => isText(record.id)) ? { $is: 'like', of: 'id' } : { $is: 'integer' }
  return {
    name: String(kept.name ?? 'unnamed'),
    fields: { id, ...given, ...inferredFields(records ?? []), ...declared },
    declared: Object.keys(declared),
    count: Number(kept.count ?? 0),
    records,
    hidden: namesOf(kept.hidden),
    unique,
    schema: kept.schema as StoreModel['schema'],
    source,
    at,
  }
}

export function readStore(written: Fields, around: Surroundings, report: Report): StoreModel | undefined {
  const kept = checkKeys(written, storeOptions, report)
  if (written.name == null) report([], 'The store has no "name".', 'Write store: { name: posts }')
  return kept.name ? storeOf(kept, { ...around, at: [...around.at, 'store'] }, report) : undefined
}

/** A record that names its parent by the key of version 0.1 keeps that parent. */
export function withCurrentKey({ parent, former }: Pick<StoreModel, 'parent' | 'former'>, record: Fields): Fields {
  if (!parent || !former || !Object.hasOwn(record, former.key)) return record
  const kept = Object.entries(record).filter(([key]) => key !== parent.key)
  return Object.fromEntries(kept.map(([key, value]) => [key === former.key ? parent.key : key, value]))
}
