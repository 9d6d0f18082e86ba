/** The key `nested` of a store: a write also creates or changes the records that its request sends in those fields. */
import { asText, type Fields, isFields, own } from '../../values/json.ts'
import { lonePlaceholder, lookUp } from '../../values/template/placeholder.ts'
import type { Model } from '../model/model.ts'
import type { Context } from './context.ts'
import { sourceOf } from './sent.ts'
import type { Step } from './step.ts'

/** Creates a record, or changes `record`. `fixed` are fields that it gets whatever was sent. */
export type Save = (step: Step, model: Model, record: Fields | undefined, fixed: Fields) => Fields

/** What the request sends in a field, each with a step that reads it from there. Undefined where that is no record. */
function sentIn(step: Step, name: string, { query }: Context): { sent: Fields; step: Step }[] | undefined {
  const path = `${sourceOf(step)}.${name}`
  const value =
    step.from === undefined || lonePlaceholder(step.from) ? lookUp(query.inputs.scope.values, path) : undefined
  const items = [value].flat()
  if (!items.every(isFields)) return undefined
  const { verb, store, at, generate } = step
  const stepFor = (index: number): Step => ({
    verb,
    store,
    at,
    generate,
    from: `{:${path}${Array.isArray(value) ? `.${index}` : ''}}`,
  })
  return items.map((sent, index) => ({ sent, step: stepFor(index) }))
}

/** Saves the records that are sent for references, and gives those references. */
export function saveReferred(step: Step, model: Model, context: Context, save: Save): Fields {
  const references = (model.definition.nested ?? []).flatMap((name) => {
    const relation = model.relation(name)
    const items = relation && sentIn(step, name, context)
    if (!relation || !items) return []
    const { target, field, many } = relation
    const table = context.query.table(target)
    const keys = items.map((one) => save(one.step, target, table.get(own(one.sent, target.key)), {})[target.key])
    return [[field, many ? keys : keys[0]]]
  })
  return Object.fromEntries(references)
}

/** Makes the records that are sent for a derived list the children of `parent`, in place of those that it had. */
export function saveChildren(step: Step, model: Model, parent: Fields, context: Context, save: Save): void {
  for (const name of model.definition.nested ?? []) {
    const relation = model.derived.get(name)?.relation
    const items = relation && !relation.many && sentIn(step, name, context)
    if (!relation || !items) continue
    const { source, field } = relation
    const id = parent[model.key]
    const table = context.query.table(source)
    const before = table.find([field], [asText(id)]).map(({ record }) => record)
    const saved = items.map((one) => {
      const known = table.get(own(one.sent, source.key))
      // A key by itself moves that record here. With other fields, it is a copy of another parent's child.
      const isMeant = known && (asText(known[field]) === asText(id) || Object.keys(one.sent).length === 1)
      return table.idOf(save(one.step, source, isMeant ? known : undefined, { [field]: id }))
    })
    // Records that outlive their parent have a life of their own, so a list that lacks one does not end it.
    const left = relation.onRemove === 'cascade' ? before.filter((record) => !saved.includes(table.idOf(record))) : []
    context.stores.remove(source, left)
  }
}
