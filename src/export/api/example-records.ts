/** Chooses the records and the user with which an example request succeeds. */
import { referencesOf } from '../../catalogue/store-index.ts'
import type { AgreementModel, StoreModel } from '../../contract/model.ts'
import { type Aimed, aim, newValue } from '../../examples/aim.ts'
import type { Input } from '../../examples/inputs.ts'
import { contextOf } from '../../mock/actions/run.ts'
import { meets } from '../../mock/actions/where.ts'
import type { Stores } from '../../mock/stores.ts'
import type { SignedIn } from '../../mock/types.ts'
import { type Fields, listOf, own } from '../../values/json.ts'
import { emptyRequest, requestScope } from '../../values/template/scope.ts'

const LISTED_RECORDS = 3
const USERS_TRIED = 20

/** The first record, with those that it belongs to. A store that starts empty gets one. */
function relatives(
  stores: Stores,
  store: StoreModel,
  found = new Map<StoreModel, Fields>(),
  id?: unknown,
): Map<StoreModel, Fields> {
  if (found.has(store)) return found
  const name = stores.index.nameOf(store)
  const { parent } = store
  const link = parent ? { [parent.key]: relatives(stores, parent.store, found).get(parent.store)?.id } : {}
  const record = stores.table(name).get(id) ?? stores.store(name).find(link) ?? stores.store(name).add(link)
  found.set(store, record)
  for (const { key, to } of referencesOf(store)) {
    const target = stores.index.get(to)
    if (target && listOf(own(record, key)).length) relatives(stores, target, found, listOf(own(record, key))[0])
  }
  return found
}

export interface Staged extends Aimed {
  /** Those whom the agreement lets in, the likeliest first. */
  users: SignedIn[]
}

function usersOf({ auth }: AgreementModel, stores: Stores, found: Map<StoreModel, Fields>): SignedIn[] {
  const store = auth && auth.need !== 'none' ? stores.index.get(auth.store) : undefined
  if (!auth || !store) return []
  const context = contextOf(stores, store, requestScope(emptyRequest()))
  const all = [relatives(stores, store, found).get(store) as Fields, ...stores.table(auth.store).rows]
  const allowed = all.filter((user) => meets(user, auth.allow ?? {}, context)).slice(0, USERS_TRIED)
  return allowed.map(({ id }) => ({ store: auth.store, id: id as string }))
}

/** It may add records to `stores`. */
export function stage(agreement: AgreementModel, stores: Stores): Staged {
  const { action } = agreement
  const store = action && stores.index.get(action.store)
  const found = store ? relatives(stores, store) : new Map<StoreModel, Fields>()
  const isLong = store && stores.table(stores.index.nameOf(store)).rows.length > LISTED_RECORDS
  const valueFor = ({ store: owner, field, role }: Input): unknown => {
    if (role === 'setting' || role === 'filter')
      return role === 'setting' && field === 'limit' && isLong ? LISTED_RECORDS : undefined
    if (role === 'sent' && action?.verb === 'create' && owner.unique.includes(field))
      return newValue(owner, field, agreement.id, '2')
    return own(relatives(stores, owner, found).get(owner), field)
  }
  const aimed = aim(agreement, stores.index, valueFor)
  if (action?.fromQuery && action.verb === 'list' && isLong) {
    const { request } = aimed.agreement
    request.query = { [Object.hasOwn(store.fields, 'limit') ? '_limit' : 'limit']: LISTED_RECORDS }
  }
  return { ...aimed, users: usersOf(agreement, stores, found) }
}
