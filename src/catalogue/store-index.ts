/** The stores of a catalogue by name, and what follows from their fields: references, and the shape of a record. */
import type { StoreModel, StoreRef } from '../contract/model.ts'
import { type Fields, listOf } from '../values/json.ts'
import { isMatcher, type MatcherData } from '../values/matchers/define.ts'

/** A field that holds the id of another record, or a list of ids. */
export interface Reference {
  key: string
  to: string
  as?: string
  only?: string[]
}

/** The matcher `$is` that a field is, by itself or as the value of `optional`, `list` or `anyOf`. */
export function matcherIn(field: unknown, $is: string): MatcherData | undefined {
  if (!isMatcher(field)) return undefined
  if (field.$is === $is) return field
  return listOf(field.of ?? field.values)
    .map((inner) => matcherIn(inner, $is))
    .find(Boolean)
}

/** The field, with `shape` in place of its `ref`. */
function withShape(field: unknown, shape: unknown): unknown {
  if (!isMatcher(field) || !matcherIn(field, 'ref')) return field
  if (field.$is === 'ref') return shape
  return field.of
    ? { ...field, of: withShape(field.of, shape) }
    : { ...field, values: listOf(field.values).map((one) => withShape(one, shape)) }
}

const references = new WeakMap<StoreModel, Reference[]>()

export function referencesOf(store: StoreModel): Reference[] {
  const known =
    references.get(store) ??
    Object.entries(store.fields).flatMap(([key, field]) => {
      const found = matcherIn(field, 'ref')
      return found ? { key, to: found.to, as: found.as, only: found.only && listOf(found.only) } : []
    })
  references.set(store, known as Reference[])
  return known as Reference[]
}

/** Whether an answer embeds the record of `target`. `trail` has the stores around it: a circle goes round only once. */
export const embeds = ({ as }: Reference, target: StoreModel, trail: readonly StoreModel[]): boolean =>
  !!as && !trail.slice(0, -1).includes(target) && trail.indexOf(trail.at(-1) as StoreModel) === trail.length - 1

export class StoreIndex {
  readonly byName: Map<string, StoreModel> = new Map()
  readonly #names = new Map<StoreModel, string>()
  readonly #shapes = new Map<StoreModel, Fields>()

  /** `own` come before those of `base`. The first of a name has it, and a resource on another path goes by that path. */
  constructor(own: StoreModel[], base?: StoreIndex) {
    const declaredFirst = [...own.filter(({ path }) => !path), ...own.filter(({ path }) => path)]
    for (const store of [...declaredFirst, ...(base ? base.#names.keys() : [])]) {
      const first = this.byName.get(store.name)
      const name = first && store.path && first.path !== store.path ? store.path.slice(1) : store.name
      if (!this.byName.has(name)) this.byName.set(name, store)
      this.#names.set(store, name)
    }
  }

  nameOf(store: StoreRef): string {
    return typeof store === 'string' ? store : (this.#names.get(store) ?? store.name)
  }

  get(store: StoreRef): StoreModel | undefined {
    return this.byName.get(this.nameOf(store))
  }

  /** A template of a record as it is kept, with the type of its target's id for each `ref`. */
  keptShape(store: StoreModel): Fields {
    const ids = referencesOf(store).map(({ key, to }) => [
      key,
      withShape(store.fields[key], this.get(to)?.fields.id ?? 1),
    ])
    return ids.length ? { ...store.fields, ...Object.fromEntries(ids) } : store.fields
  }

  /** A template of a record as an answer shows it. The same store gives the same object. */
  shape(store: StoreModel): Fields {
    const known = this.#shapes.get(store) ?? this.#shown([store])
    this.#shapes.set(store, known)
    return known
  }

  #shown(trail: StoreModel[], only?: string[]): Fields {
    const store = trail.at(-1) as StoreModel
    const embedded = referencesOf(store).flatMap((reference) => {
      const target = this.get(reference.to)
      if (!target || !embeds(reference, target, trail)) return []
      return [[reference.as, withShape(store.fields[reference.key], this.#shown([...trail, target], reference.only))]]
    })
    const all = [...Object.entries(this.keptShape(store)), ...embedded] as [string, unknown][]
    return Object.fromEntries(all.filter(([key]) => !store.hidden.includes(key) && (only?.includes(key) ?? true)))
  }
}
