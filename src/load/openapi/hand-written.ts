/** Lets a hand-written agreement win over the operation with its method and path, and gives it that one's schemas. */

import type { RequestModel } from '../../contract/model.ts'
import { requestsIn, takesAll } from '../../contract/requests.ts'
import { mark, originOf } from '../../files/origins.ts'
import type { Converted } from '../../import/openapi/agreement.ts'
import { type Fields, isFields, listOf, own } from '../../values/json.ts'
import type { Description } from './description.ts'
import { fitDescriptions } from './neighbours.ts'
import { changed, overlaysWithSchemas, withSchema } from './schemas.ts'

/** Paths are the same whatever their parameters are called. */
const routesOf = ({ methods, path }: RequestModel): string[] =>
  methods.map(
    (method) =>
      `${method} ${path.text
        .replace(/(?<!\\):\w+/g, ':')
        .replace(/\/$/, '')
        .toLowerCase()}`,
  )

function held(written: Fields, operation: Converted): Fields {
  const { schema, schemas, optionalBody } = operation.agreement.request
  const { request, response } = written
  const isChecked = isFields(request) && request.schema === undefined && schema !== undefined
  return changed(written, {
    request: isChecked ? changed(request, { schema, schemas, optionalBody }) : request,
    response: withSchema(response, operation),
    ...overlaysWithSchemas(written, operation),
  })
}

export interface Settled {
  entries: object[]
  descriptions: Description[]
  /** The agreements that someone wrote or changed, and whose schemas are a description's. */
  held: Set<unknown>
}

/** This object lasts from load to load, so that an entry whose files are unchanged stays the same object. */
export class HandWritten {
  readonly #held = new WeakMap<object, { operation: Converted; agreement: Fields }>()
  readonly #namespaces = new WeakMap<object, Fields>()
  readonly #requests = new WeakMap<object, ReturnType<typeof requestsIn>>()

  async settle(written: object[], expanded: Description[]): Promise<Settled> {
    const { descriptions, replacements } = await fitDescriptions(written, expanded)
    const entries = replacements.size ? this.#replace(written, replacements, () => false) : written
    return { ...this.#holdAll(entries, descriptions), descriptions }
  }

  #holdAll(entries: object[], descriptions: Description[]): Omit<Settled, 'descriptions'> {
    const held = new Set<unknown>(descriptions.flatMap((one) => [...one.changed]))
    const operations = new Map(descriptions.flatMap((one) => [...one.operations]))
    const described = new Set<unknown>([...operations.keys(), ...descriptions.flatMap((one) => one.stores)])
    const isDescribed = (entry: unknown): boolean => {
      const inner = own(entry, 'contracts')
      return described.has(entry) || (Array.isArray(inner) && inner.every(isDescribed))
    }
    if (!descriptions.length || entries.every(isDescribed)) return { entries, held }

    const all = entries.flatMap((entry) => this.#requestsIn(entry))
    const byRoute = new Map<string, Fields>()
    for (const { request, written } of all) {
      if (operations.has(written) && !own(written.request, 'query'))
        for (const route of routesOf(request)) byRoute.set(route, written)
    }
    const replacements = new Map<unknown, Fields | undefined>()
    for (const { request, written } of all.filter((one) => !operations.has(one.written))) {
      for (const rival of routesOf(request).flatMap((route) => listOf<Fields>(byRoute.get(route)))) {
        if (takesAll(request)) replacements.set(rival, undefined)
        if (!written.request || request.methods.length > 1) continue
        const agreement = this.#hold(written, operations.get(rival) as Converted)
        replacements.set(written, agreement)
        held.add(agreement)
      }
    }
    return { entries: this.#replace(entries, replacements, isDescribed), held }
  }

  #requestsIn(entry: object): ReturnType<typeof requestsIn> {
    const requests = this.#requests.get(entry) ?? requestsIn(entry)
    this.#requests.set(entry, requests)
    return requests
  }

  #hold(written: Fields, operation: Converted): Fields {
    const known = this.#held.get(written)
    const agreement = known?.operation === operation ? known.agreement : held(written, operation)
    this.#held.set(written, { operation, agreement })
    return agreement
  }

  /** What descriptions give goes last, since the first agreement that matches wins. */
  #replace(
    entries: object[],
    replacements: Map<unknown, Fields | undefined>,
    isDescribed: (entry: unknown) => boolean,
  ): object[] {
    const replaced = entries.flatMap((entry): object | object[] => {
      if (replacements.has(entry)) return replacements.get(entry) ?? []
      const inner = own(entry, 'contracts')
      if (!Array.isArray(inner)) return entry
      const contracts = this.#replace(inner, replacements, isDescribed)
      const isSame = (other: unknown): boolean =>
        Array.isArray(other) && other.length === contracts.length && other.every((one, at) => one === contracts[at])
      if (isSame(inner)) return entry
      if (!isSame(this.#namespaces.get(entry)?.contracts))
        this.#namespaces.set(entry, changed(entry as Fields, { contracts: mark(contracts, originOf(inner)) }))
      return this.#namespaces.get(entry) as Fields
    })
    return [...replaced.filter((entry) => !isDescribed(entry)), ...replaced.filter(isDescribed)]
  }
}
