/** What an action and a sign-in bind, as templates. With them an answer has a shape before any request comes. */
import { type AgreementModel, type Layer, type StoreModel, type StoreRef, usesStore } from '../contract/model.ts'
import { type FieldPath, type Fields, isFields, mapFields } from '../values/json.ts'
import { isMatcher } from '../values/matchers/define.ts'
import type { Report } from '../values/report.ts'
import { suggest } from '../values/suggest.ts'
import { lonePlaceholder, lookUp, stepsOf } from '../values/template/placeholder.ts'
import { referencesOf, type StoreIndex } from './store-index.ts'

const COUNT = { $is: 'integer', gte: 0 }
const TEXT = { $is: 'like', of: 'text' }
const orNull = (template: unknown): unknown => ({ $is: 'anyOf', values: [template, null] })

/** Any value fits it. It is the shape of a record that a schema describes, and no template. */
const ANYTHING = '{:anything}'

function bindingsOf({ action, auth }: AgreementModel, stores: StoreIndex): Fields {
  const shapeOf = (name: StoreRef): unknown => {
    const store = stores.get(name)
    return store && store.schema === undefined ? stores.shape(store) : ANYTHING
  }
  const bindings: Fields = { token: TEXT }
  if (auth)
    bindings.user =
      auth.need === 'required' ? shapeOf(auth.store) : auth.need === 'none' ? null : orNull(shapeOf(auth.store))
  if (!action) return bindings
  const parent = action.parents.at(-1)
  if (parent) bindings.parent = shapeOf(parent.store)
  if (action.verb === 'create') bindings.location = TEXT
  if (action.verb !== 'list') return { ...bindings, record: shapeOf(action.store) }
  const paging = { total: COUNT, page: COUNT, pages: COUNT, limit: COUNT, offset: COUNT, next: orNull(TEXT) }
  return { ...bindings, records: { $is: 'list', of: shapeOf(action.store) }, ...paging }
}

/** The agreement with its `bindings`. One that uses no store comes back as it is. */
export function linked(agreement: AgreementModel, stores: StoreIndex): AgreementModel {
  return usesStore(agreement) ? { ...agreement, bindings: bindingsOf(agreement, stores) } : agreement
}

function reportUnknown(name: StoreRef, at: FieldPath, stores: StoreIndex, report: Report): void {
  if (stores.get(name)) return
  const known = [...stores.byName.keys()]
  report(at, `There is no store "${name}".`, known.length ? suggest(name, known) : `Add store: { name: ${name} }`)
}

/** `report` takes paths within the top-level entry, and `at` is the agreement's. */
export function checkStoreNames(
  { action, auth }: Pick<AgreementModel, 'action' | 'auth'>,
  stores: StoreIndex,
  report: Report,
  at: FieldPath,
): void {
  if (auth) reportUnknown(auth.store, [...auth.at, 'store'], stores, report)
  if (action) reportUnknown(action.store, [...at, 'action', action.verb], stores, report)
  for (const { store } of action?.parents ?? [])
    reportUnknown(store, [...at, 'action', 'parent', 'read'], stores, report)
}

/** `report` takes paths within the store. */
export function checkReferences(store: StoreModel, stores: StoreIndex, report: Report): void {
  for (const { key, to } of referencesOf(store)) reportUnknown(to, ['fields', key, 'to'], stores, report)
}

function expand(written: unknown, bindings: Fields): unknown {
  if (Array.isArray(written)) return written.map((item) => expand(item, bindings))
  if (isFields(written) && !ArrayBuffer.isView(written) && !('toJSON' in written))
    return mapFields(written, (item) => expand(item, bindings))
  const placeholder = lonePlaceholder(written)
  if (!placeholder || placeholder.operation) return written
  const name = placeholder.names[0] as string
  const root = bindings[stepsOf(name)[0] as string]
  const shape = isMatcher(root) && name.includes('.') ? undefined : lookUp(bindings, name)
  return shape === undefined ? written : shape
}

const shapes = new WeakMap<AgreementModel, unknown>()

/** The body of the response or of an overlay, with the template of each binding in its placeholder's place. */
export function bodyShape(agreement: AgreementModel, { body }: Layer = agreement.response): unknown {
  const { bindings, response } = agreement
  if (!bindings) return body
  if (body !== response.body) return expand(body, bindings)
  if (!shapes.has(agreement)) shapes.set(agreement, expand(body, bindings))
  return shapes.get(agreement)
}
