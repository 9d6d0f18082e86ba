/** Runs an agreement's action on its store, and gives what that binds to placeholders. */
import type { VariationName } from '../../catalogue/variations/vary.ts'
import type { ActionModel, StoreModel, StoreRef } from '../../contract/model.ts'
import { asText, type Fields } from '../../values/json.ts'
import { isMatcher } from '../../values/matchers/define.ts'
import type { Scope } from '../../values/template/scope.ts'
import { placeholdersIn } from '../../values/template/search.ts'
import { present } from '../records/view.ts'
import type { Stores } from '../stores.ts'
import { Failure } from './failure.ts'
import { list } from './list.ts'
import { type Context, findRecord, given, meets } from './where.ts'
import { create, typed, update } from './write.ts'

const MOST_GENERATED = 100

export function contextOf(stores: Stores, ref: StoreRef, scope: Scope): Context {
  const name = stores.index.nameOf(ref)
  const store = stores.index.get(name)
  if (!store) throw new Error(`there is no store "${name}"`)
  return { stores, store, name, scope }
}

/** It names no value but an id, since one may be a password. */
function missing(where: Fields, { store, scope }: Context): Failure {
  const id = given(where.id, scope)
  const what = id === undefined ? `that ${Object.keys(where).join(' and ')}` : `the id ${asText(id)}`
  return new Failure('missing', `${store.name} has no record with ${what}`)
}

/** Adds `count` records that meet the conditions, unless such a record exists or was removed. */
function generate(where: Fields, set: Fields | undefined, count: number, context: Context): void {
  const { stores, name, scope } = context
  const plain = Object.entries(where).filter(([key, written]) => !key.includes('.') && !isMatcher(written))
  const fields = given(Object.fromEntries(plain), scope) as Fields
  const table = stores.table(name)
  if (Object.keys(fields).length < Object.keys(where).length || (fields.id != null && table.get(fields.id))) return
  if (findRecord(where, context) || table.removed.some((record) => meets(record, where, context))) return
  const known = { ...(given(set ?? {}, scope, 'set') as Fields), ...fields }
  for (let made = 0; made < count; made++)
    stores.store(name).discover(context.store.schema === undefined ? typed(known, context) : known)
}

/** The conditions that come from the path say whose list it is. The others only filter. */
function ownerOf(where: Fields): Fields {
  const isFromPath = (written: unknown): boolean =>
    placeholdersIn(written).some(({ names }) => /^(params|parent)\./.test(names[0] as string))
  return Object.fromEntries(Object.entries(where).filter(([, written]) => isFromPath(written)))
}

/** A record with its hidden fields, as the templates of an action see it. */
export function wholeRecord(stores: Stores, store: StoreModel, record: Fields): Fields {
  return { ...record, ...present(stores, store, record) }
}

export interface Outcome {
  bound: Fields
  /** The record that it read or wrote, as it is kept. */
  record?: Fields
}

function onRecord(action: ActionModel, context: Context): Fields {
  if (action.generate) generate(action.where, action.set, 1, context)
  const record = findRecord(action.where, context)
  if (!record) throw missing(action.where, context)
  if (action.allow && !meets(record, action.allow, context))
    throw new Failure('forbidden', `This user may not ${action.verb} that record of ${context.store.name}`)
  if (action.verb === 'update') return update(action, record, context)
  if (action.verb === 'remove') context.stores.store(context.name).remove(String(record.id))
  return record
}

/** Throws a `Failure`. `variations` are the built-in scenarios that act on a list's records. */
export function runAction(action: ActionModel, stores: Stores, outer: Scope, variations: VariationName[]): Outcome {
  const scope = { ...outer, values: { ...outer.values } }
  const bound: Fields = {}
  for (const { store, where } of action.parents) {
    const above = contextOf(stores, store, scope)
    if (action.generate) generate(where, undefined, 1, above)
    const parent = findRecord(where, above)
    if (!parent) throw missing(where, above)
    scope.values.parent = wholeRecord(stores, above.store, parent)
    bound.parent = present(stores, above.store, parent)
  }
  const context = contextOf(stores, action.store, scope)
  if (action.verb === 'list') {
    const count = Math.min(Number(given(action.generate, scope) ?? 0), MOST_GENERATED)
    if (count) generate(ownerOf(action.where), undefined, count, context)
    return { bound: { ...bound, ...list(action, context, variations) } }
  }
  const record = action.verb === 'create' ? create(action, context) : onRecord(action, context)
  if (action.verb === 'create')
    bound.location = `${scope.request.path.replace(/\/$/, '')}/${encodeURIComponent(String(record.id))}`
  return { record, bound: { ...bound, record: present(stores, context.store, record) } }
}
