/** Reads a store: the fields of its records, and those that it starts with. */

import { DERIVED_KINDS, type DerivedDefinition, type StoreDefinition } from '../records/definition.ts'
import { asText, copy, type Fields, isFields, isText, listOf, mapFields, own, show } from '../values/json.ts'
import { isMatcher } from '../values/matchers/define.ts'
import { withIntegers } from '../values/matchers/long-integer.ts'
import { below, type Report } from '../values/report.ts'
import { suggest } from '../values/suggest.ts'
import { checkKeys } from './keys/section.ts'
import { derived as DERIVED, storeOptions } from './keys/stores.ts'
import type { DeclaredStore, Surroundings } from './model.ts'
import { namesOf } from './overlay.ts'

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

function reportRepeats(records: Fields[], key: string[], report: Report): void {
  const seen = new Set<string>()
  for (const [at, record] of records.entries()) {
    const values = key.map((name) => own(record, name))
    if (values.some((value) => value == null)) continue
    const text = JSON.stringify(values.map(asText))
    const what = key.map((name, part) => `${name} ${show(values[part])}`).join(' with the ')
    if (seen.has(text)) report(['records', at, key[0] as string], `The ${what} repeats.`, 'Change it.')
    seen.add(text)
  }
}

const KEYS_OF: Record<DerivedDefinition['kind'], string[]> = {
  list: ['by', 'where', 'sort', 'only', 'omit'],
  count: ['by', 'where'],
  exists: ['by', 'where'],
  sum: ['by', 'where', 'times'],
  field: [],
}

function readDerived(written: Fields, report: Report): DerivedDefinition | undefined {
  const [kind, second] = DERIVED_KINDS.filter((name) => written[name] != null)
  if (!kind || second) {
    const message = second
      ? `The derived field has both "${kind}" and "${second}".`
      : 'The derived field does not say what it is.'
    return void report(listOf(second), message, `Give it one of ${DERIVED_KINDS.join(', ')}.`)
  }
  const { [kind]: of, only, omit, ...keys } = checkKeys(written, DERIVED, report)
  for (const key of Object.keys(DERIVED.keys))
    if (written[key] != null && key !== kind && !KEYS_OF[kind].includes(key))
      report([key], `A derived "${kind}" has no "${key}".`, `It takes ${KEYS_OF[kind].join(', ') || 'no other keys'}.`)
  if (kind === 'sum' && isText(of) && !of.includes('.'))
    return void report([kind], `"${of}" names no field to add up.`, `Write the store and its field, as in ${of}.price.`)
  const names = (value: unknown): string[] | undefined => (value === undefined ? undefined : namesOf(value))
  return isText(of) ? { ...keys, kind, of, only: names(only), omit: names(omit) } : undefined
}

/** `kept` has passed the check of its keys. */
export function storeOf(kept: Fields, { source, at }: Surroundings, report: Report): DeclaredStore {
  const records = withIntegers(copy(kept.records)) as Fields[] | undefined
  const primaryKey = String(kept.primaryKey ?? 'id')
  const unique = listOf(kept.unique).map(namesOf)
  for (const key of [[primaryKey], ...unique.filter((one) => one.join() !== primaryKey)])
    reportRepeats(records ?? [], key, report)
  const fields = mapFields((kept.fields ?? {}) as Fields, (field, key) =>
    fieldTemplate(field, below(report, 'fields', key)),
  )
  const derived = Object.entries((kept.derived ?? {}) as Record<string, Fields>).flatMap(([name, written]) => {
    const here = below(report, 'derived', name)
    if (Object.hasOwn(fields, name) || name === primaryKey)
      here([], `"${name}" is both a field and derived.`, 'Keep one.')
    return listOf(readDerived(written, here)).map((one) => [name, one] as const)
  })
  return {
    name: String(kept.name ?? 'unnamed'),
    primaryKey,
    fields,
    schema: kept.schema as DeclaredStore['schema'],
    records,
    exact: kept.exact as boolean | undefined,
    count: Number(kept.count ?? 0),
    hidden: namesOf(kept.hidden),
    unique,
    defaults: (kept.defaults ?? {}) as Fields,
    derived: Object.fromEntries(derived),
    nested: namesOf(kept.nested),
    formerly: kept.formerly as StoreDefinition['formerly'],
    loose: kept.loose as boolean | undefined,
    source,
    at,
  }
}

export function readStore(written: Fields, around: Surroundings, report: Report): DeclaredStore | undefined {
  const kept = checkKeys(written, storeOptions, report)
  if (written.name == null) report([], 'The store has no "name".', 'Write store: { name: posts }')
  return kept.name ? storeOf(kept, { ...around, at: [...around.at, 'store'] }, report) : undefined
}
