import type { Collection } from '../contract/model.ts'
import type { Store } from '../contract/store-types.ts'
import { canonical, copy, type Fields, isFields, own, show } from '../values/json.ts'
import { isMatcher } from '../values/matchers/define.ts'
import { hash } from '../values/random.ts'
import { render } from '../values/template/compile.ts'
import { emptyRequest } from '../values/template/scope.ts'

export interface Contents {
  /** By the text of their ids, in the order in which they came. */
  records: Map<string, Fields>
  /** Ids count up and are never used again. */
  next: number
}

/** `id` is undefined when the whole store went back to its first records. */
export type StoreChange = { name: string; id?: string; added?: boolean; changes?: Fields; record?: Fields }

export interface OwnStore extends Store<Fields> {
  /** Sets a record as a whole, in its place. */
  replace(record: Fields): Fields
}

function predicate(which: unknown = {}): (record: Fields) => boolean {
  if (typeof which === 'function') return (record) => which(copy(record))
  const wanted = Object.entries(isFields(which) ? which : {})
  return (record) => wanted.every(([key, value]) => canonical(own(record, key)) === canonical(value))
}

export class Stores {
  seed: number | string = 0
  #collections = new Map<string, Collection>()
  #names = new Map<Collection, string>()
  #prints = new Map<string, number>()
  readonly #contents = new Map<string, Contents>()
  readonly #onChange: (change: StoreChange) => void

  constructor(onChange: (change: StoreChange) => void) {
    this.#onChange = onChange
  }

  /** A store keeps its records while its resource is written the same. A second one of a name goes by its path. */
  define(collections: Iterable<Collection>, seed: number | string): void {
    const before = new Map([...this.#contents.keys()].map((name) => [name, this.fingerprint(name)]))
    this.seed = seed
    this.#collections = new Map()
    this.#names = new Map()
    this.#prints = new Map()
    for (const collection of new Set(collections)) {
      const first = this.#collections.get(collection.name)
      const name = first && first.path !== collection.path ? collection.path.slice(1) : collection.name
      if (!this.#collections.has(name)) this.#collections.set(name, collection)
      this.#names.set(collection, name)
    }
    for (const [name, print] of before) if (print !== this.fingerprint(name)) this.#contents.delete(name)
  }

  /** Changes when the store's first records would. */
  fingerprint(name: string): number {
    const { fields, count, records } = this.#collections.get(name) ?? {}
    const print = this.#prints.get(name) ?? hash(JSON.stringify([fields, count, records, fields && String(this.seed)]))
    this.#prints.set(name, print)
    return print
  }

  names(): string[] {
    return [...new Set([...this.#collections.keys(), ...this.#contents.keys()])]
  }

  nameOf(collection: Collection): string {
    return this.#names.get(collection) ?? collection.name
  }

  /** With no contents, the store goes back to its first records. */
  load(name: string, contents?: Contents): void {
    if (contents) this.#contents.set(name, contents)
    else this.#contents.delete(name)
  }

  contents(name: string): Contents {
    const known = this.#contents.get(name)
    if (known) return known
    const contents: Contents = { records: new Map(), next: 1 }
    const { records = [], count = 0, parent } = this.#collections.get(name) ?? {}
    const parents = parent ? [...this.contents(this.nameOf(parent.collection)).records.values()] : []
    for (const { id } of records) if (Number.isSafeInteger(id)) contents.next = Math.max(contents.next, Number(id) + 1)
    for (let at = 0; at < Math.max(count, records.length); at++) {
      const owner = parent && parents.length ? { [parent.key]: parents[at % parents.length]?.id } : {}
      this.insert(name, contents, { ...owner, ...records[at] }, at < records.length)
    }
    this.#contents.set(name, contents)
    return contents
  }

  /** Fills in the id and the missing fields. A record that the contract wrote gets only the declared ones. */
  insert(name: string, contents: Contents, given: Fields, written = false): Fields {
    const { fields = {}, declared = [] } = this.#collections.get(name) ?? {}
    const made = (key: string, turn: unknown): unknown =>
      render(fields[key], { request: emptyRequest(), values: {}, seed: () => `${this.seed} ${name} ${turn}` }, key)
    const kind = isMatcher(fields.id) ? fields.id : { $is: 'integer', gte: 1 }
    let id = given.id
    for (let tries = 0; id == null || (given.id == null && contents.records.has(String(id))); tries++) {
      if (kind.$is === 'integer') contents.next = Math.max(contents.next, Number(kind.gte ?? 1))
      const turn = contents.next++
      id = kind.$is === 'integer' ? turn : kind.$is === 'like' || tries > 50 ? String(turn) : made('id', turn)
    }
    if (contents.records.has(String(id)))
      throw new Error(`The store "${name}" has a record with the id ${show(id)} already.`)
    if (Number.isSafeInteger(id)) contents.next = Math.max(contents.next, Number(id) + 1)
    const needed = (key: string): boolean =>
      declared.includes(key) || (!written && own(fields[key], '$is') !== 'optional')
    const filled = Object.keys(fields).flatMap((key) => {
      if (own(given, key) !== undefined) return [[key, given[key]]]
      return key !== 'id' && needed(key) ? [[key, made(key, id)]] : []
    })
    const record = copy(Object.assign({ id, ...given, ...Object.fromEntries(filled) }, { id }))
    contents.records.set(String(id), record)
    return record
  }

  store(name: string): OwnStore {
    const records = (): Contents['records'] => this.contents(name).records
    const set = (record: Fields, how?: Partial<StoreChange>): Fields => {
      records().set(String(record.id), record)
      this.#onChange({ name, id: String(record.id), record, ...how })
      return copy(record)
    }
    return {
      add: (record = {}) => set(this.insert(name, this.contents(name), record), { added: record.id == null }),
      find: (which) =>
        copy(
          typeof which === 'string' || typeof which === 'number'
            ? records().get(String(which))
            : which && [...records().values()].find(predicate(which)),
        ),
      list: (which) => copy([...records().values()].filter(predicate(which))),
      update: (id, changes) => {
        const record = records().get(String(id))
        return record && set(copy({ ...record, ...changes, id: record.id }), { changes: copy(changes) })
      },
      replace: (record) => set(copy(record)),
      remove: (id) => {
        const found = records().delete(String(id))
        if (found) this.#onChange({ name, id: String(id) })
        return found
      },
      reset: () => {
        this.#contents.delete(name)
        this.#onChange({ name })
      },
    }
  }

  reset(): void {
    this.#contents.clear()
  }
}
