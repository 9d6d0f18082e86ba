/** The stores of a `graphql` entry: one for each type of its schema that has an id, with the entry's `stores` over them. */
import { type Fields, isFields, own } from '../values/json.ts'
import { isAvailable, library } from '../values/lazy.ts'
import { below, type Report } from '../values/report.ts'
import { suggest } from '../values/suggest.ts'
import { checkKeys } from './keys/section.ts'
import { storeOptions } from './keys/stores.ts'
import type { AgreementModel, AuthModel, DeclaredStore, GraphqlEndpoint } from './model.ts'
import { storeOf } from './store.ts'
import { overStore } from './store-overlay.ts'

interface Contents {
  agreements: AgreementModel[]
  stores: DeclaredStore[]
}

interface EndpointRecords {
  stores: DeclaredStore[]
  /** How a request names its user, where the schema has users. */
  auth?: AuthModel
}

const known = new WeakMap<GraphqlEndpoint, EndpointRecords>()

/** Undefined without a schema, and in a page that is still downloading the library. `report` starts at the entry. */
export function recordsOf(endpoint: GraphqlEndpoint, report: Report = () => {}): EndpointRecords | undefined {
  const { schema, fields, stores: written = {}, enforce, around } = endpoint
  if (known.has(endpoint) || schema === undefined || !isAvailable('graphql')) return known.get(endpoint)
  const inferred = library('graphql').inferStores(schema, fields)
  const names = inferred.stores.map(({ name }) => String(name))
  for (const name of Object.keys(written).filter((one) => !names.includes(one)))
    report(
      ['stores', name],
      `The schema has no store "${name}".`,
      suggest(name, names) || 'Each type with an id has one.',
    )
  const stores = inferred.stores.map((store) => {
    const keys = own(written, String(store.name))
    const here = isFields(keys) ? below(report, 'stores', String(store.name)) : () => {}
    const whole = isFields(keys)
      ? overStore(store, checkKeys({ ...keys, name: store.name }, storeOptions, here) as Fields)
      : store
    return storeOf(whole, { ...around, at: [...around.at, 'stores', String(store.name)] }, here)
  })
  const auth = inferred.users && {
    store: inferred.users,
    header: 'authorization',
    need: 'optional' as const,
    lenient: !enforce,
    at: around.at,
  }
  known.set(endpoint, { stores, auth: auth || undefined })
  return known.get(endpoint)
}

/** A store that a contract declares takes the place of a schema's store of that name. */
export function withSchemaStores({ agreements, stores }: Contents): Contents {
  const endpoints = new Set(agreements.flatMap(({ request }) => request.graphql?.endpoint ?? []))
  if (!endpoints.size) return { agreements, stores }
  const names = new Set(stores.map(({ name }) => name))
  const inferred = [...endpoints].flatMap((endpoint) => recordsOf(endpoint)?.stores ?? [])
  return {
    stores: [...stores, ...inferred.filter(({ name }) => !names.has(name))],
    agreements: agreements.map((agreement) => {
      const records = agreement.request.graphql && recordsOf(agreement.request.graphql.endpoint)
      return records ? { ...agreement, records: { auth: agreement.auth ?? records.auth } } : agreement
    }),
  }
}
