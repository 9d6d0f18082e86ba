/** A record as others see it: with the records that it refers to, and without its hidden fields. */
import { embeds, type Reference, referencesOf } from '../../catalogue/store-index.ts'
import type { StoreModel } from '../../contract/model.ts'
import { copy, type Fields, listOf, own } from '../../values/json.ts'
import type { Stores } from '../stores.ts'

/** What a reference leads to: a record, null where that is gone, or a list of records. */
function follow(stores: Stores, { key, to }: Reference, record: Fields, view = (one: Fields): unknown => one): unknown {
  const ids = own(record, key)
  const found = listOf(ids).flatMap<Fields>((id) => stores.table(to).get(id) ?? [])
  return Array.isArray(ids) ? found.map(view) : found[0] ? view(found[0]) : ids === undefined ? ids : null
}

function shown(stores: Stores, trail: StoreModel[], record: Fields, only?: string[]): Fields {
  const store = trail.at(-1) as StoreModel
  const embedded = referencesOf(store).flatMap((reference) => {
    const target = stores.index.get(reference.to)
    if (!target || !embeds(reference, target, trail)) return []
    return [
      [
        reference.as,
        follow(stores, reference, record, (one) => shown(stores, [...trail, target], one, reference.only)),
      ],
    ]
  })
  const all = [...Object.entries(record), ...embedded] as [string, unknown][]
  return Object.fromEntries(all.filter(([key]) => !store.hidden.includes(key) && (only?.includes(key) ?? true)))
}

/** A copy, as an answer shows it. */
export function present(stores: Stores, store: StoreModel, record: Fields): Fields {
  return copy(shown(stores, [store], record))
}

/** Reads a field, hidden or not. A name such as `author.email` goes into an object, or through a reference. */
export function fieldReader(stores: Stores, store: StoreModel | undefined, name: string): (record: Fields) => unknown {
  const [first = '', ...rest] = name.split('.')
  if (!rest.length) return (record) => own(record, name)
  const reference = store && referencesOf(store).find(({ as }) => as === first)
  const inner = fieldReader(stores, reference && stores.index.get(reference.to), rest.join('.'))
  return (record) => {
    if (Object.hasOwn(record, name)) return record[name]
    const value = reference ? follow(stores, reference, record) : own(record, first)
    return Array.isArray(value) ? value.flatMap((item) => inner(item ?? {})) : inner((value ?? {}) as Fields)
  }
}
