/** Applies the `stores` of an `openapi` entry to the stores that were inferred. */
import { overStore } from '../../contract/store-overlay.ts'
import { locate, mark, type Origin, Refusal } from '../../files/origins.ts'
import { type Fields, isFields, own, typeName } from '../../values/json.ts'
import { suggest } from '../../values/suggest.ts'
import type { Reading } from './reading.ts'

export async function changedStores(
  entry: Fields,
  origin: Origin,
  stores: Fields[],
  { inliner, refuse }: Reading,
): Promise<Fields[]> {
  const byName = new Map(stores.map((one) => [String(own(one.store, 'name')), one]))
  for (const [name, written] of Object.entries(entry.stores ?? {})) {
    const here = locate(entry, ['stores', name], origin)
    const inferred = byName.get(name)?.store as Fields | undefined
    if (!inferred) {
      const remedy = `${suggest(name, [...byName.keys()])} "entente check --explain" lists the stores.`
      refuse(new Refusal(here, `The description has no store "${name}".`, remedy.trim()))
    } else if (!isFields(written)) {
      refuse(
        new Refusal(here, `Expected the keys of a store, got ${typeName(written)}.`, 'Give it "records" or a "count".'),
      )
    } else {
      const { store } = (await inliner.store({ store: written }, here)) as { store: Fields }
      byName.set(name, mark({ store: mark(overStore(inferred, store), locate(store, [], here)) }, here))
    }
  }
  return [...byName.values()]
}
