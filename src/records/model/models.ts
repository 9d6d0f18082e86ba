/** The models of all the stores of some contracts, by name. */
import { append } from '../../values/groups.ts'
import type { StoreDefinition, StoreRef } from '../definition.ts'
import { Model, type Relation } from './model.ts'

export const emptyDefinition = (name: string): StoreDefinition => ({
  name,
  primaryKey: 'id',
  fields: {},
  count: 0,
  hidden: [],
  unique: [],
  defaults: {},
  derived: {},
})

export class Models {
  readonly byName: Map<string, Model> = new Map()
  readonly #names = new Map<StoreDefinition, string>()
  #referrers?: Map<Model, Relation[]>

  /** `own` come before those of `base`. The first of a name has it, and a later one with another path goes by that path. */
  constructor(own: StoreDefinition[], base?: Models) {
    const pathlessFirst = [...own.filter(({ path }) => !path), ...own.filter(({ path }) => path)]
    for (const definition of [...pathlessFirst, ...(base ? base.#names.keys() : [])]) {
      const { path } = definition
      const first = this.byName.get(definition.name)?.definition
      const name = first && path && first.path !== path ? path.slice(1) : definition.name
      if (!this.byName.has(name)) this.byName.set(name, new Model(name, definition, (store) => this.get(store)))
      this.#names.set(definition, name)
    }
  }

  get(store: StoreRef): Model | undefined {
    return this.byName.get(typeof store === 'string' ? store : (this.#names.get(store) ?? store.name))
  }

  /** The references that lead to a model. */
  referrersOf(model: Model): Relation[] {
    if (!this.#referrers) {
      this.#referrers = new Map()
      for (const { relations } of this.byName.values())
        for (const relation of relations) append(this.#referrers, relation.target, relation)
    }
    return this.#referrers.get(model) ?? []
  }
}
