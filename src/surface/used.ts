/** What an app's tests have asked of an API. It holds names, enum values and statuses, and no other data. */
import type { AgreementModel } from '../contract/model.ts'
import { canonical, type FieldPath, isFields, isText, listOf, mapFields, own, put } from '../values/json.ts'

export interface Use {
  /** Such as `GET /orders/:id`. Another contract for the same API has other ids, and the same requests. */
  request: string
  query: string[]
  /** The fields of the agreement's bodies, as `lines[].sku`. For GraphQL, also each field that it selected, as `User.name`. */
  fields: string[]
  /** By field, the values of its enum that were sent. */
  values: Record<string, unknown[]>
  statuses: number[]
}

/** By the id of the agreement. */
export type Used = Record<string, Use>

export const USED_VERSION = 1

/** A path without its parameters' names, such as `/pets/:`. */
export const slotOf = (path: string): string => path.replace(/:\w+(\([^)]*\))?[?*+]?/g, ':').replace(/(?<=.)\/$/, '')

export const requestOf = ({ request }: AgreementModel, method: string): string =>
  request.graphql
    ? `GraphQL ${request.path.text} ${request.graphql.name ?? ''}`.trim()
    : `${method} ${request.path.text}`

export const fieldName = (path: FieldPath): string =>
  path.map((key, at) => (typeof key === 'number' ? '[]' : at ? `.${key}` : key)).join('')

const byText = (a: unknown, b: unknown): number =>
  Number(canonical(a) > canonical(b)) - Number(canonical(a) < canonical(b))
const joined = <Item>(lists: (Item[] | undefined)[]): Item[] =>
  [...new Set(lists.flatMap((list) => list ?? []))].sort(byText)

function sorted<Value>(keys: string[], valueFor: (key: string) => Value): Record<string, Value> {
  const result: Record<string, Value> = {}
  for (const key of joined([keys])) put(result, key, valueFor(key))
  return result
}

export function joinUses(uses: Use[]): Use {
  const keys = uses.flatMap(({ values }) => Object.keys(values))
  return {
    request: uses.at(-1)?.request ?? '',
    query: joined(uses.map(({ query }) => query)),
    fields: joined(uses.map(({ fields }) => fields)),
    values: sorted(keys, (key) => joined(uses.map(({ values }) => own(values, key) as unknown[]))),
    statuses: joined(uses.map(({ statuses }) => statuses)),
  }
}

/** Sorted, so that the same tests give the same file in any order. */
export function joinUsed(all: Used[]): Used {
  return sorted(all.flatMap(Object.keys), (id) => joinUses(all.flatMap((used) => (own(used, id) as Use) ?? [])))
}

/** Undefined for what is no such file. */
export function readUsed(data: unknown): Used | undefined {
  const agreements = own(data, 'agreements')
  if (own(data, 'version') !== USED_VERSION || !isFields(agreements)) return undefined
  if (!Object.values(agreements).every((use) => isText(own(use, 'request')))) return undefined
  return mapFields(agreements as Used, ({ request, query, fields, values, statuses }) => ({
    request,
    query: listOf(query),
    fields: listOf(fields),
    values: mapFields(isFields(values) ? values : {}, listOf),
    statuses: listOf(statuses),
  }))
}

/** The uses of one or more apps, found by request. */
export class Usage {
  readonly #uses: Use[]

  constructor(all: Used[]) {
    this.#uses = all.flatMap(Object.values)
  }

  /** Undefined when no test has sent such a request. `all` are the agreements beside it, which may fit a path better. */
  of(agreement: AgreementModel, method: string, all: AgreementModel[]): Use | undefined {
    const wanted = slotOf(requestOf(agreement, method))
    const { path, graphql } = agreement.request
    // A contract may have one record's path, such as /orders/7, where a description has a parameter.
    const isInstance = (request: string): boolean =>
      !graphql &&
      request.startsWith(`${method} `) &&
      path.test.test(request.slice(method.length + 1)) &&
      !all.some(
        (other) => other.request.methods.includes(method) && slotOf(requestOf(other, method)) === slotOf(request),
      )
    const uses = this.#uses.filter(({ request }) => slotOf(request) === wanted || isInstance(request))
    return uses.length ? joinUses(uses) : undefined
  }

  /** All that was sent to a GraphQL endpoint. */
  atEndpoint({ request: { path } }: AgreementModel): Use {
    return joinUses(this.#uses.filter(({ request }) => `${request} `.startsWith(`GraphQL ${path.text} `)))
  }
}

/** `filter[state]` counts as a use of `filter`. */
export const usesQuery = ({ query }: Use, name: string): boolean =>
  query.some((key) => key === name || key.startsWith(`${name}[`))
