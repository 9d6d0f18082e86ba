/** The stores for a generator that walks the records itself, as GraphQL's resolver does. */
import { allowRecord } from '../values/budget.ts'
import { type Fields, own } from '../values/json.ts'
import type { Link, RecordAccess } from '../values/record-access.ts'
import type { Model } from './model/model.ts'
import type { Inputs } from './query/inputs.ts'
import type { Stores } from './stores.ts'

const UNDO = Symbol('undo')
const links = new WeakMap<Model, Link[]>()

function linksOf(model: Model): Link[] {
  const held = model.relations.map(({ as, field, target, many }) => ({
    name: as ?? field,
    store: target.name,
    field,
    holdsMany: many,
    isInverse: false,
  }))
  const inverse = [...model.derived.values()].flatMap(({ name, kind, relation }) =>
    kind === 'list' && relation
      ? { name, store: relation.source.name, field: relation.field, holdsMany: relation.many, isInverse: true }
      : [],
  )
  return [...held, ...inverse]
}

/** `inputs` fill the placeholders of derived fields and defaults. */
export function accessTo(stores: Stores, inputs?: Inputs): RecordAccess {
  const query = stores.query(inputs)
  return {
    keyOf: (store) => stores.model(store).key,
    all: (store) => stores.table(store).rows.map(({ record }) => record),
    get: (store, id) => stores.table(store).get(id),
    removed: (store) => stores.table(store).removed.map(({ record }) => record),
    isGenerated: (store, record) => stores.table(store).row(record[stores.model(store).key])?.origin === 'generated',
    links(store) {
      const model = stores.model(store)
      if (!links.has(model)) links.set(model, linksOf(model))
      return links.get(model) as Link[]
    },
    read(store, record, name) {
      const model = stores.model(store)
      if (model.isHidden(name)) return undefined
      const derived = model.derived.get(name)
      if (derived) return query.deriver(model, derived)(record)
      const relation = model.relations.find(({ as }) => as === name)
      return relation ? query.follow(relation, record) : own(record, name)
    },
    insert(store, fields, origin) {
      const model = stores.model(store)
      // Choosing a reference makes its store's first records, which a large schema has too many of.
      const skipped = (name: string): boolean =>
        !!model.fields.get(name)?.reference && !model.fields.get(name)?.required
      allowRecord()
      const completion = origin === 'created' ? 'sent' : 'generated'
      return stores.insert(model, fields, { completion, origin, skipped, scope: inputs?.scope })
    },
    update: (store, record, changes: Fields) =>
      stores.replace(stores.model(store), { ...record, ...changes }, Object.keys(changes)),
    remove: (store, record) => stores.remove(stores.model(store), [record]),
    transaction: (work) => stores.transaction(work),
    trial<Result>(work: () => Result): Result {
      let result: Result | undefined
      try {
        stores.transaction(() => {
          result = work()
          throw UNDO
        })
      } catch (thrown) {
        if (thrown !== UNDO) throw thrown
      }
      return result as Result
    },
  }
}
