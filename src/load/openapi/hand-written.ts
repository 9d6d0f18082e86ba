/** Lets a hand-written agreement win over the operation with its method and path, and gives it that one's schemas. */
import type { AgreementModel } from '../../contract/model.ts'
import type { Note } from '../../import/conversion.ts'
import type { Converted } from '../../import/openapi/agreement.ts'
import { type Fields, isFields, listOf, own } from '../../values/json.ts'
import { mark, originOf } from '../origins.ts'
import { expansions, heldToDescription } from './entry.ts'
import { changed, overlaysWithSchemas, withSchema } from './schemas.ts'

/** Paths are the same whatever their parameters are called. */
const routesOf = ({ request }: AgreementModel): string[] =>
  request.methods.map(
    (method) =>
      `${method} ${request.path.text
        .replace(/(?<!\\):\w+/g, ':')
        .replace(/\/$/, '')
        .toLowerCase()}`,
  )

/** Whether it answers every request for its path, so that the operation is never needed. */
function takesAll({ request }: AgreementModel, written: unknown): boolean {
  const asked = ['headers', 'query', 'cookies', 'body', 'when'].some(
    (key) => own(own(written, 'request'), key) !== undefined,
  )
  const narrowed = request.path.keys.some((key) => own(own(request.values, key), '$is'))
  return !asked && !narrowed && !request.host && !String(own(own(written, 'request'), 'path')).includes('?')
}

function held(written: Fields, operation: Converted): Fields {
  const { schema, optionalBody } = operation.agreement.request
  const { request, response } = written
  const isChecked = isFields(request) && request.schema === undefined && schema !== undefined
  const agreement = changed(written, {
    request: isChecked ? changed(request, { schema, optionalBody }) : request,
    response: withSchema(response, operation),
    ...overlaysWithSchemas(written, operation),
  })
  heldToDescription.add(agreement)
  return agreement
}

const isDescribed = (entry: unknown): boolean =>
  expansions.has(entry as object) ||
  (Array.isArray(own(entry, 'contracts')) && (own(entry, 'contracts') as unknown[]).every(isDescribed))

export interface Settled {
  entries: object[]
  /** Those of each description. */
  notes: Note[][]
}

/** It lasts from load to load, so that an entry whose files are unchanged stays the same object. */
export class HandWritten {
  readonly #held = new WeakMap<object, { operation: Converted; agreement: Fields }>()
  readonly #namespaces = new WeakMap<object, Fields>()

  settle(entries: object[], agreementsOf: (entry: object) => AgreementModel[]): Settled {
    const all = entries.flatMap((entry) =>
      agreementsOf(entry).map((model) => ({ model, written: model.at.reduce<unknown>(own, entry) as Fields })),
    )
    const described = new Map<string, Fields>()
    const notes = new Set<Note[]>()
    for (const { model, written } of all) {
      const expansion = expansions.get(written)
      if (!expansion) continue
      notes.add(expansion.notes)
      if (!own(written.request, 'query')) for (const route of routesOf(model)) described.set(route, written)
    }
    if (!notes.size) return { entries, notes: [] }

    const replacements = new Map<unknown, Fields | undefined>()
    for (const { model, written } of all.filter((one) => !expansions.has(one.written))) {
      for (const rival of routesOf(model).flatMap((route) => listOf<Fields>(described.get(route)))) {
        if (takesAll(model, written)) replacements.set(rival, undefined)
        const operation = expansions.get(rival)?.operation
        if (operation && !model.generated && model.request.methods.length === 1)
          replacements.set(written, this.#hold(written, operation))
      }
    }
    return { entries: this.#replace(entries, replacements), notes: [...notes] }
  }

  #hold(written: Fields, operation: Converted): Fields {
    const known = this.#held.get(written)
    const agreement = known?.operation === operation ? known.agreement : held(written, operation)
    this.#held.set(written, { operation, agreement })
    return agreement
  }

  /** What descriptions give goes last, since the first agreement that matches wins. */
  #replace(entries: object[], replacements: Map<unknown, Fields | undefined>): object[] {
    const replaced = entries.flatMap((entry): object | object[] => {
      if (replacements.has(entry)) return replacements.get(entry) ?? []
      const inner = own(entry, 'contracts')
      if (!Array.isArray(inner)) return entry
      const contracts = this.#replace(inner, replacements)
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
