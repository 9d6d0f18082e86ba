/** The key `generate`: makes a record that the app asks for and the store never had, so that any link works. */
import { type Fields, isFields, listOf, mapFields, own } from '../../values/json.ts'
import { hasPlaceholder } from '../../values/template/placeholder.ts'
import type { Conditions } from '../definition.ts'
import { takenKeys } from '../generate/complete.ts'
import type { Model } from '../model/model.ts'
import { readConditions } from '../query/conditions.ts'
import { allPlaceholders, given, type Inputs, rootOf } from '../query/inputs.ts'
import type { Context } from './context.ts'

/** The record with this id, which is made unless it was removed. */
export function findOrGenerate(model: Model, id: unknown, context: Context): Fields | undefined {
  const table = context.query.table(model)
  if (!table.row(id) && !table.removed.some(({ record }) => table.idOf(record) === String(id)))
    insertGenerated(model, { [model.key]: id }, context)
  return table.get(id)
}

function insertGenerated(model: Model, fields: Fields, context: Context): void {
  const record = mapFields(fields, (value, name) => model.fromText(name, value))
  for (const { field, target, many } of model.relations) {
    const ids = listOf(own(record, field)).map((id) => findOrGenerate(target, id, context)?.[target.key])
    if (ids.includes(undefined)) return
    if (ids.length) record[field] = many ? ids : ids[0]
  }
  const table = context.query.table(model)
  if (!table.row(own(record, model.key)) && !takenKeys(model, table, record).length)
    context.stores.insert(model, record, { completion: 'generated', origin: 'generated' })
}

/** Adds `count` records that meet the conditions, or the first of a list, unless such a record exists or was removed. */
export function generate(model: Model, any: Conditions, set: Fields = {}, count: number, context: Context): void {
  const { query } = context
  const { scope } = query.inputs
  const where = listOf<Fields>(any).find((one) => readConditions(one, query.inputs, 'one').length) ?? {}
  const isPlain = ([name, value]: [string, unknown]): boolean =>
    !name.includes('.') && !hasPlaceholder(name) && !model.isComputed(name) && !isFields(value)
  const alternatives = readConditions(any, query.inputs, 'one')
  if (!alternatives.length || !Object.entries(where).every(isPlain) || query.select(model, alternatives).length) return
  const meets = query.tester(model, alternatives)
  if (query.table(model).removed.some(({ record }) => meets(record))) return
  const known = { ...(given(set, scope, 'set') as Fields), ...(given(where, scope) as Fields) }
  for (let made = 0; made < count; made++) insertGenerated(model, known, context)
}

/** The conditions that say whose list it is, as those from the path do. The others only filter. */
export function ownerOf(where: Conditions, { fromClient }: Inputs): Conditions {
  const namesOwner = ([, written]: [string, unknown]): boolean =>
    allPlaceholders(written).some(
      ({ names: [name = ''] }) => rootOf(name) === 'params' || !fromClient.has(rootOf(name)),
    )
  return Array.isArray(where) ? where : Object.fromEntries(Object.entries(where).filter(namesOwner))
}
