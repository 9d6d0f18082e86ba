/** The actions `create` and `update`. Everything is checked before anything is written. */
import { matcherIn, referencesOf } from '../../catalogue/store-index.ts'
import type { ActionModel } from '../../contract/model.ts'
import { mediaType } from '../../http/media-type.ts'
import { hasFormBody } from '../../http/request.ts'
import { type Difference, differs } from '../../values/difference.ts'
import { fromText } from '../../values/from-text.ts'
import { type Fields, isFields, listOf, mapFields, own, put } from '../../values/json.ts'
import { compile } from '../../values/template/compile.ts'
import { lonePlaceholder } from '../../values/template/placeholder.ts'
import { Failure } from './failure.ts'
import { type Context, given } from './where.ts'

const pick = (fields: Fields, keeps: (key: string) => boolean): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([key]) => keeps(key)))

/** Numbers and booleans in place of their texts, where the store's fields say so. */
export function typed(fields: Fields, { stores, store }: Context): Fields {
  const shape = stores.index.keptShape(store)
  return mapFields(fields, (value, key) => fromText(value, compile(own(shape, key)).traits.type))
}

/** Where the request has the record's fields, for messages. */
const sourceOf = ({ from }: ActionModel): string => lonePlaceholder(from)?.names[0] ?? 'body'

/** What the request sends, without the fields that are the backend's to set or to embed. */
function sentFields(action: ActionModel, context: Context): Fields {
  const { store, scope } = context
  const body = scope.values.body
  const sent = action.from === undefined ? (body === undefined ? {} : body) : given(action.from, scope)
  if (!isFields(sent))
    throw new Failure('invalid', differs([sourceOf(action)], 'an object, sent as JSON or as a form', sent))
  const embedded = referencesOf(store).flatMap(({ key, as }) => (as === key ? [] : as))
  const kept = pick(sent, (key) => !embedded.includes(key) && !matcherIn(own(store.fields, key), 'now'))
  return hasFormBody(scope.request) ? typed(kept, context) : kept
}

function wrongFields(
  sent: Fields,
  source: string,
  { store: { fields, declared, schema }, scope }: Context,
): Difference[] {
  return Object.entries(schema === undefined ? sent : {}).flatMap(([key, value]) => {
    if (key === 'id' && value != null && typeof value !== 'string' && typeof value !== 'number')
      return differs([source, key], 'a number or text', value)
    // A field that only the records show is held to its type, and may be null.
    const checked = declared.includes(key) || (key !== 'id' && Object.hasOwn(fields, key) && value != null)
    return checked ? compile(fields[key]).check(value, [source, key], { mode: 'shape', scope }) : []
  })
}

/** Each `ref` must name a record. It then holds that record's id as it is, even if it came as text. */
function withReferences(fields: Fields, source: string, { stores, store }: Context, before: Fields = {}): Fields {
  const result = { ...fields }
  for (const { key, to } of referencesOf(store)) {
    const ids = own(fields, key)
    const real = listOf(ids).map((id) => {
      const found = stores.table(to).get(id)?.id ?? listOf(own(before, key)).find((kept) => kept === id)
      if (found === undefined) throw new Failure('invalid', differs([source, key], `the id of a record of ${to}`, id))
      return found
    })
    if (ids != null) put(result, key, Array.isArray(ids) ? real : real[0])
  }
  return result
}

/** The fields to write: those that were sent, and those that the action sets. */
function checked(action: ActionModel, sent: Fields, context: Context, before?: Fields): Fields {
  const source = sourceOf(action)
  const wrong = wrongFields(sent, source, context)
  if (wrong.length) throw new Failure('invalid', wrong)
  const set = typed(given(action.set ?? {}, context.scope, 'set') as Fields, context)
  const fields = withReferences({ ...sent, ...set }, source, context, before)
  const { stores, name } = context
  if (!before && fields.id != null && stores.table(name).get(fields.id))
    throw new Failure('conflict', differs([source, 'id'], 'an id that is not taken', fields.id))
  const taken = stores.clashes(name, fields, before)
  if (!taken.length) return fields
  throw new Failure(
    'conflict',
    taken.flatMap((key) => differs([source, key], 'a value that is not taken', fields[key])),
  )
}

export function create(action: ActionModel, context: Context): Fields {
  const { stores, store, name } = context
  const { id, ...rest } = sentFields(action, context)
  // One schema often serves for the request and the record, so clients send an id of 0, or its example, for a new one.
  const isFiller = store.schema !== undefined && (!id || !!stores.table(name).get(id))
  return stores.store(name).add(checked(action, id === undefined || isFiller ? rest : { id, ...rest }, context))
}

/** RFC 7396: objects merge at any depth, and null removes a field. */
function mergePatch(target: unknown, patch: unknown): unknown {
  if (!isFields(patch)) return patch ?? undefined
  const merged = {
    ...(isFields(target) ? target : {}),
    ...mapFields(patch, (value, key) => mergePatch(own(target, key), value)),
  }
  return pick(merged, (key) => merged[key] !== undefined)
}

export function update(action: ActionModel, record: Fields, context: Context): Fields {
  const { stores, store, name, scope } = context
  const sent = sentFields(action, context)
  const isMergePatch = mediaType(scope.request.headers['content-type']) === 'application/merge-patch+json'
  if (isMergePatch && !action.replace) {
    const changes = mapFields(sent, (value, key) => mergePatch(own(record, key), value))
    return stores.store(name).replace({ ...record, ...checked(action, changes, context, record), id: record.id })
  }
  const fields = checked(action, sent, context, record)
  if (!action.replace) return stores.store(name).update(String(record.id), fields) as Fields
  // The client never saw the hidden fields, and does not own the times, so it cannot be dropping them.
  const kept = pick(record, (key) => store.hidden.includes(key) || !!matcherIn(own(store.fields, key), 'now'))
  return stores.store(name).replace(Object.assign({ id: record.id, ...kept, ...fields }, { id: record.id }))
}
