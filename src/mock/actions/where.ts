/** Fills the templates of an action from the request, and holds records against its conditions. */
import type { StoreModel } from '../../contract/model.ts'
import { asText, type Fields, isFields, listOf, mapFields } from '../../values/json.ts'
import { isMatcher } from '../../values/matchers/define.ts'
import { compile, render } from '../../values/template/compile.ts'
import { fill } from '../../values/template/operations.ts'
import type { Scope } from '../../values/template/scope.ts'
import { placeholdersIn } from '../../values/template/search.ts'
import { fieldReader } from '../records/view.ts'
import type { Stores } from '../stores.ts'

/** What an action works with. */
export interface Context {
  stores: Stores
  /** The store that it acts on. */
  store: StoreModel
  /** That store's name in the session. */
  name: string
  scope: Scope
}

/** The value of a template. What the request does not give is absent, and an object leaves it out. */
export function given(written: unknown, scope: Scope, at = ''): unknown {
  if (Array.isArray(written)) return written.map((item) => given(item, scope, at)).filter((item) => item !== undefined)
  if (isFields(written) && !isMatcher(written) && !('toJSON' in written)) {
    const fields = Object.entries(mapFields(written, (item, key) => given(item, scope, `${at}.${key}`)))
    return Object.fromEntries(fields.filter(([, value]) => value !== undefined))
  }
  const isWhole = placeholdersIn(written).every((placeholder) => fill(placeholder, scope, at) !== undefined)
  return isWhole ? render(written, scope, at) : undefined
}

/** A query's key with no value says as little as no key. */
export const isAbsent = (value: unknown): boolean => value === undefined || value === ''

type Test = (record: Fields) => boolean

/** Values compare as text, since a path or a query has no other type. In a list on either side, one item is enough. */
export function equals(read: (record: Fields) => unknown, wanted: unknown): Test {
  const texts = new Set([wanted].flat().map(asText))
  return (record) => {
    const value = read(record) ?? null
    return Array.isArray(value) ? value.some((item) => texts.has(asText(item))) : texts.has(asText(value))
  }
}

/** One test for each condition. One whose value is absent fails every record, unless it is `dropped`. */
export function testsOf(where: Fields, { stores, store, scope }: Context, absent: 'dropped' | 'fails'): Test[] {
  return Object.entries(where).flatMap(([key, written]): Test[] => {
    const read = fieldReader(stores, store, key)
    if (isMatcher(written))
      return [(record) => !compile(written).check(read(record), [], { mode: 'request', scope }).length]
    const wanted = given(written, scope, key)
    if (isAbsent(wanted) && written !== '') return absent === 'dropped' ? [] : [() => false]
    return [equals(read, wanted)]
  })
}

export function meets(record: Fields, where: Fields, context: Context): boolean {
  return testsOf(where, context, 'fails').every((test) => test(record))
}

/** The first record that meets the conditions. */
export function findRecord(where: Fields, context: Context): Fields | undefined {
  const table = context.stores.table(context.name)
  const tests = testsOf(where, context, 'fails')
  const id = isMatcher(where.id) ? undefined : given(where.id, context.scope)
  const candidates = id === undefined ? table.rows : listOf(id).flatMap<Fields>((one) => table.get(one) ?? [])
  return candidates.find((record) => tests.every((test) => test(record)))
}
