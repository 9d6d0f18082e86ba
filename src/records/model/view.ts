/** What an answer shows of a record: its fields that are not hidden, its derived fields, and the records that it embeds. */
import { type Fields, own } from '../../values/json.ts'
import type { Derived, Model, Relation } from './model.ts'
import { resolvePath } from './path.ts'
import { aroundReference } from './template-fields.ts'

export interface Selection {
  only?: readonly string[]
  omit?: readonly string[]
  /** Relations to embed though the model does not, by the name that each gets. */
  include?: ReadonlyMap<string, Relation | Derived>
}

/** A part of a view that is worked out when a record is shown. */
export interface Computed {
  name: string
  relation?: Relation
  derived?: Derived
  /** The view of the records that the field holds. */
  view?: View
  /**
   * The store of the field's records is already shown around this one, or the view is as deep as it goes. It is then
   * left out.
   */
  isBeyond: boolean
}

export class View {
  readonly model: Model
  readonly #selection: Selection
  /** The models of the views around this one, outermost first. */
  readonly around: readonly Model[]
  /** How many levels of records it may embed. */
  readonly #levels: number
  #computed?: Computed[]
  #shape?: Fields

  constructor(model: Model, selection: Selection, levels: number, around: readonly Model[] = []) {
    this.model = model
    this.#selection = selection
    this.#levels = levels
    this.around = around
  }

  shows(name: string): boolean {
    const { only, omit } = this.#selection
    return !this.model.isHidden(name) && !omit?.includes(name) && (only?.includes(name) ?? true)
  }

  get computed(): Computed[] {
    const { model, around } = this
    const part = (name: string, source: Relation | Derived): Computed => {
      const [relation, derived] = 'kind' in source ? [undefined, source] : [source, undefined]
      const target = relation?.target ?? (derived?.kind === 'list' ? derived.relation?.source : undefined)
      if (!target) return { name, derived, isBeyond: false }
      // Stores that refer to each other are embedded once round the circle.
      const isBeyond = this.#levels < 1 || around.includes(target) || around.includes(model)
      return { name, relation, derived, isBeyond, view: new View(target, source, this.#levels - 1, [...around, model]) }
    }
    const embedded = (): [string, Relation][] => model.relations.flatMap((one) => (one.as ? [[one.as, one]] : []))
    return (this.#computed ??= [
      ...new Map<string, Relation | Derived>([...embedded(), ...model.derived, ...(this.#selection.include ?? [])]),
    ].flatMap(([name, source]) => (this.shows(name) ? part(name, source) : [])))
  }

  /** A template of a record as this view shows it. It is the same object each time. */
  get shape(): Fields {
    const { model } = this
    const stored = (): [string, unknown][] =>
      [...model.fields.keys()].flatMap((name) => (this.shows(name) ? [[name, model.typeOf(name)]] : []))
    const computed = (): [string, unknown][] =>
      this.computed.flatMap((part) =>
        part.isBeyond || part.name.includes('.') ? [] : [[part.name, shapeOfPart(model, part)]],
      )
    return (this.#shape ??= Object.fromEntries([...stored(), ...computed()]))
  }
}

/** Any value fits it. */
export const ANYTHING = '{:anything}'

function shapeOfPart(model: Model, { relation, derived, view }: Computed): unknown {
  if (relation) return aroundReference(model.fields.get(relation.field)?.type, view?.shape)
  return view ? { $is: 'list', of: view.shape } : typeOfDerived(model, derived as Derived)
}

function typeOfDerived(model: Model, { kind, path = '' }: Derived, trail: string[] = []): unknown {
  if (kind === 'count') return { $is: 'integer', gte: 0 }
  if (kind === 'exists') return { $is: 'boolean' }
  return kind === 'sum' ? { $is: 'float' } : kind === 'field' ? typeOfPath(model, path, trail) : ANYTHING
}

/** A template of the value that a name with dots gives. */
export function typeOfPath(start: Model, path: string, trail: string[] = []): unknown {
  const { segments, inner } = resolvePath(start, path)
  const last = segments.at(-1)
  const place = `${start.name} ${path}`
  if (!last || last.next || trail.includes(place)) return ANYTHING
  const { model, name, derived } = last
  const type = derived ? typeOfDerived(model, derived, [...trail, place]) : inner.reduce(own, model.typeOf(name))
  if (type === undefined) return ANYTHING
  const through = segments.slice(0, -1)
  if (through.some(({ relation }) => !relation || relation.many))
    return own(type, '$is') === 'list' ? type : { $is: 'list', of: type }
  const mayLack = ({ model: { fields }, relation }: (typeof segments)[number]): boolean => {
    const field = fields.get(relation?.field ?? '')
    return !field?.required || field.nullable
  }
  const value = own(type, '$is') === 'optional' ? own(type, 'of') : type
  return value !== type || through.some(mayLack) ? { $is: 'anyOf', values: [value, null] } : type
}

/** The kinds of record that one view may embed, at all its levels together. */
const MOST_EMBEDDED = 100

/** How many kinds of record a view embeds. It stops counting past the limit. */
function sizeOf(view: View, most: number): number {
  let size = 0
  for (const { view: inner, isBeyond } of view.computed)
    if (inner && !isBeyond && size <= most) size += 1 + sizeOf(inner, most - size - 1)
  return size
}

function deepestView(model: Model, selection: Selection): View {
  let view = new View(model, selection, 1)
  for (let levels = 2, size = sizeOf(view, MOST_EMBEDDED); ; levels++) {
    const deeper = new View(model, selection, levels)
    const deeperSize = sizeOf(deeper, MOST_EMBEDDED)
    if (deeperSize === size || deeperSize > MOST_EMBEDDED) return view
    ;[view, size] = [deeper, deeperSize]
  }
}

const views = new WeakMap<Model, Map<string, View>>()

/** Where many stores embed one another, the view ends at the level at which it would grow past the limit. */
export function viewOf(model: Model, selection: Selection = {}): View {
  if (selection.include?.size) return deepestView(model, selection)
  const known = views.get(model) ?? new Map<string, View>()
  const key = `${selection.only} ${selection.omit}`
  if (!known.has(key)) views.set(model, known.set(key, deepestView(model, selection)))
  return known.get(key) as View
}

/** A template of a record as it is stored. */
export const storedShape = (model: Model): Fields =>
  Object.fromEntries([...model.fields.keys()].map((name) => [name, model.typeOf(name)]))
