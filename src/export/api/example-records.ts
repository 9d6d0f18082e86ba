/** Chooses the records and the user with which an example request succeeds. */
import type { AgreementModel } from '../../contract/model.ts'
import { type Aimed, aim, isUnique, newValue } from '../../examples/aim.ts'
import { type Input, inputsOf } from '../../examples/inputs.ts'
import type { SignedIn } from '../../mock/types.ts'
import type { Model } from '../../records/model/model.ts'
import { readConditions } from '../../records/query/conditions.ts'
import { NO_INPUTS } from '../../records/query/inputs.ts'
import { storeOf } from '../../records/store.ts'
import type { Stores } from '../../records/stores.ts'
import { type Fields, listOf, own } from '../../values/json.ts'

const LISTED_RECORDS = 3
const USERS_TRIED = 20

type Found = Map<Model, Fields | undefined>

/** The first record, with those that it refers to. A store that starts empty gets one. */
function relatives(stores: Stores, model: Model, found: Found, id?: unknown): Found {
  if (found.has(model)) return found
  found.set(model, undefined)
  const table = stores.table(model)
  const parents = (): [string, unknown][] =>
    model.relations
      .filter(({ many }) => !many)
      .map(({ field, target }) => [field, relatives(stores, target, found).get(target)?.[target.key]])
  const record =
    table.get(id) ?? table.rows[0]?.record ?? storeOf(stores, model.name).add(Object.fromEntries(parents()))
  found.set(model, record)
  for (const { field, target } of model.relations)
    for (const first of listOf(own(record, field)).slice(0, 1)) relatives(stores, target, found, first)
  return found
}

export interface Staged extends Aimed {
  /** The users whom the agreement lets in, the likeliest first. */
  users: SignedIn[]
}

function usersOf({ auth }: AgreementModel, stores: Stores, found: Found): SignedIn[] {
  if (!auth || auth.need === 'none') return []
  const model = stores.model(auth.store)
  const likeliest = relatives(stores, model, found).get(model) as Fields
  const all = [likeliest, ...stores.table(model).rows.map(({ record }) => record)]
  const allowed = all.filter(stores.query().tester(model, readConditions(auth.allow, NO_INPUTS, 'one')))
  return (allowed.length ? allowed : all)
    .slice(0, USERS_TRIED)
    .map((user) => ({ store: auth.store, id: user[model.key] as string }))
}

/** Staging may add records to `stores`. */
export function stage(agreement: AgreementModel, stores: Stores): Staged {
  const found: Found = new Map()
  for (const { store } of listOf(agreement.action).toReversed()) relatives(stores, stores.model(store), found)
  const limits = inputsOf(agreement).filter(({ role, field }) => role === 'setting' && field === 'limit')
  const limit = limits.find(({ name }) => !name.includes('._')) ?? limits[0]
  const valueFor = ({ name, step, model, field, role }: Input): unknown => {
    if (role === 'setting' || role === 'filter')
      return name === limit?.name && stores.table(model).size > LISTED_RECORDS ? LISTED_RECORDS : undefined
    if (role === 'sent' && step.verb === 'create' && isUnique(model, field) && !model.relation(field))
      return newValue(model, field, agreement.id, '2')
    return stores.query().reader(model, field)(found.get(model) ?? {})
  }
  return { ...aim(agreement, valueFor), users: usersOf(agreement, stores, found) }
}
