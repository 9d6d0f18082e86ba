/** Shows records through a view. What it gives shares nothing with the store. */
import { spend } from '../../values/budget.ts'
import { copy, type Fields, isFields, own, put } from '../../values/json.ts'
import { BEYOND, RECORD_KEY } from '../../values/template/scope.ts'
import type { Derived } from '../model/model.ts'
import type { Computed, View } from '../model/view.ts'
import type { Query } from './query.ts'

type Show = (query: Query, view: View, record: Fields) => Fields

/** A list that lies this many records deep, and beyond its view, is empty. That ends a schema's required circle. */
const DEEPEST_LIST = 2

function storedFields(record: Fields, isShown: (name: string) => boolean): Fields {
  const shown: Fields = {}
  const names = Object.keys(record)
  spend(names.length)
  for (const name of names)
    if (isShown(name)) put(shown, name, typeof record[name] === 'object' ? copy(record[name]) : record[name])
  return shown
}

function computedValue(
  query: Query,
  { model }: View,
  { relation, derived, view }: Computed,
  record: Fields,
  show: Show,
): unknown {
  const found = relation ? query.follow(relation, record) : query.deriver(model, derived as Derived)(record)
  if (!view || found == null) return typeof found === 'object' ? copy(found) : found
  return Array.isArray(found) ? found.map((one) => show(query, view, one)) : show(query, view, found as Fields)
}

/** A name with dots, such as `head.repo`, stands inside an object of the record, if the record has that object. */
function placeOf(shown: Fields, path: string): [holder: Fields | undefined, name: string] {
  if (!path.includes('.')) return [shown, path]
  const names = path.split('.')
  const holder = names.slice(0, -1).reduce<unknown>(own, shown)
  return [isFields(holder) ? holder : undefined, names.at(-1) as string]
}

export const show: Show = (query, view, record) => {
  const shown = storedFields(record, (name) => view.shows(name))
  for (const part of view.computed) {
    const value = part.isBeyond ? undefined : computedValue(query, view, part, record, show)
    const [holder, name] = placeOf(shown, part.name)
    if (holder && value !== undefined) put(holder, name, value)
  }
  return shown
}

function lazily(query: Query, view: View, record: Fields, shown: Fields, parts: Computed[]): Fields {
  const beyond = {}
  for (const part of parts) {
    const isCut = part.isBeyond && !part.relation && view.around.length >= DEEPEST_LIST
    let known: [unknown] | undefined
    const get = (): unknown => (known ??= [isCut ? [] : computedValue(query, view, part, record, showLazily)])[0]
    const [holder, name] = placeOf(shown, part.name)
    if (!holder) continue
    const enumerable = !part.isBeyond || (holder === shown && Object.hasOwn(shown, name))
    Object.defineProperty(part.isBeyond && enumerable ? beyond : holder, name, { get, enumerable, configurable: true })
  }
  return Object.defineProperties(shown, {
    [RECORD_KEY]: { value: record[view.model.key] },
    [BEYOND]: { value: beyond },
  })
}

/**
 * For a reader that picks what it needs, as a schema or a placeholder does. A computed field is worked out when it is
 * read, and one beyond the view is there for whoever asks by name. A field that the record lacks is undefined.
 */
export const showLazily: Show = (query, view, record) => {
  const shown = storedFields(record, (name) => view.shows(name))
  for (const name of view.model.fields.keys()) if (!Object.hasOwn(shown, name)) put(shown, name, undefined)
  return lazily(query, view, record, shown, view.computed)
}

/** With its hidden fields, as the templates of an action see it. */
export const showWhole: Show = (query, view, record) => {
  const { model } = view
  const hidden = [...model.derived.values()].filter(({ name }) => !view.shows(name))
  const parts = [...view.computed, ...hidden.map((derived) => ({ name: derived.name, derived, isBeyond: false }))]
  return lazily(
    query,
    view,
    record,
    storedFields(record, () => true),
    parts,
  )
}
