/** Finds the records that answers embed in others, and gives those that have no path a kind of their own. */
import type { Route } from '../reading/route.ts'
import type { ObjectShape, Property } from '../reading/shapes.ts'
import { singularOf, stemOf, wordsOf } from '../reading/words.ts'
import { Kind, ownKeyOf } from './kind.ts'
import type { Kinds } from './kinds.ts'

/** A field of a record, or of an object inside the record. */
export interface Place {
  /** With dots, as in `head.repo`. */
  path: string
  property: Property
  /** The kind of the record or records that it holds. */
  kind?: Kind
}

const DEEPEST = 4

/** These names say nothing of what the field holds, so the one above them does. */
const WRAPPER = /^(data|node|value|attributes|relationships|embedded)$/

/** What a place calls the thing that it holds: `author` for `relationships.author.data`. */
export function roleAt({ path, property }: Place): string {
  const words = path
    .split('.')
    .map(wordsOf)
    .findLast((one) => !WRAPPER.test(one))
  // Django writes `author_detail` beside `author`.
  return singularOf((words ?? property.words).replace(/ (detail|obj|object)$/, ''))
}

/** The words before the `id` of a field that may name another record, as in `ownerId`, `tag_ids` and `idPet`. */
export function idRoleOf({ words, scalar }: Property): string | undefined {
  const found =
    scalar && scalar !== 'boolean' ? /^id (.+)$|^(.+?) (?:ids?|uuids?|guid|pk)$|^(\w{3,})id$/.exec(words) : undefined
  return found ? (found[1] ?? found[2] ?? found[3]) : undefined
}

export class Embedded {
  readonly #kinds: Kinds
  readonly #places = new Map<Kind, Map<string, Place>>()
  readonly #pending: [Kind, ObjectShape][] = []

  constructor(kinds: Kinds) {
    this.#kinds = kinds
  }

  placesOf(kind: Kind): Place[] {
    return [...(this.#places.get(kind)?.values() ?? [])]
  }

  /** Whether an object with no id, such as the line of an order, names records. */
  #namesRecords(shape: ObjectShape, depth = 0): boolean {
    return [...shape.fields.values()].some((field) => {
      const [role, { object }] = [idRoleOf(field), field]
      if (!object) return !!role && this.#kinds.meantBy(role).length > 0
      return (
        !!this.#kinds.withView(object)?.isIdentifiedBy(object) || (depth < 1 && this.#namesRecords(object, depth + 1))
      )
    })
  }

  #kindAt(place: Place, holder?: Kind): Kind | undefined {
    const { object: shape, isList } = place.property
    if (!shape) return undefined
    const role = roleAt(place)
    // JSON:API says the kind in `type`.
    const [type, another] = shape.fields.get('type')?.item?.values ?? []
    const typed =
      typeof type === 'string' && !another ? this.#kinds.shownBy(shape, singularOf(wordsOf(type))) : undefined
    const known = typed ?? this.#kinds.shownBy(shape, role) ?? (holder ? undefined : this.#kinds.summedUpBy(shape))
    const isPart =
      isList &&
      known?.views.includes(shape) &&
      (known.holder || (this.#namesRecords(shape) && !holder?.isWritable(place.path)))
    const hasOwnPath =
      isList &&
      !place.path.includes('.') &&
      known?.views.includes(shape) &&
      known.routes.some(({ segments }) => holder?.is(segments.at(-2)?.noun ?? ''))
    const bringsKey =
      known &&
      !!shape.name &&
      known.is(stemOf(shape.name)) &&
      !known.lookups.length &&
      !!ownKeyOf(shape.fields, known.nouns)
    // In a dataset, `{ datasetId }` more likely names that dataset than shows another.
    const isIdentified = known?.isIdentifiedBy(shape) && !(known === holder && known.keyAliasIn(shape))
    if (known && (isIdentified || bringsKey || isPart || hasOwnPath)) return this.#show(known, shape)
    if (known?.views.includes(shape)) return undefined
    const noun = shape.name ? stemOf(shape.name) : role
    const hasKey = !!ownKeyOf(shape.fields, [noun]) && (shape.fields.size > 1 || !isList)
    if (
      !noun ||
      !(
        hasKey ||
        (isList &&
          (!place.path.includes('.') || !holder?.isWritable(place.path.split('.')[0] ?? '')) &&
          this.#namesRecords(shape))
      )
    )
      return undefined
    const kind = new Kind(noun)
    kind.holder = holder
    return this.#show(kind, shape)
  }

  #show(kind: Kind, shape: ObjectShape): Kind {
    if (!kind.views.includes(shape)) this.#pending.push([kind, shape])
    kind.sightings++
    return this.#kinds.add(kind, shape)
  }

  #walk(shape: ObjectShape, found: Map<string, Place>, holder: Kind | undefined, above: string[]): void {
    for (const property of shape.fields.values()) {
      const place: Place = { path: [...above, property.name].join('.'), property }
      if (!/^[\w-]+$/.test(property.name)) continue
      place.kind = this.#kindAt(place, holder)
      if (!found.has(place.path) || (place.kind && !found.get(place.path)?.kind)) found.set(place.path, place)
      const { object, isList } = property
      if (object && !place.kind && (!isList || !holder) && above.length < DEEPEST - 1)
        this.#walk(object, found, holder, [...above, property.name])
    }
  }

  #drain(): void {
    for (const [kind, shape] of this.#pending) {
      const places = this.#places.get(kind) ?? new Map<string, Place>()
      this.#places.set(kind, places)
      this.#walk(shape, places, kind, [])
    }
    this.#pending.length = 0
  }

  /** Looks into every view, and then into the answers that are about no kind, as a dashboard is. */
  find(routes: Route[]): void {
    for (const kind of this.#kinds.all) for (const view of kind.views) this.#pending.push([kind, view])
    this.#drain()
    const seen = new Set<ObjectShape>()
    for (const { subject, answer, method, last } of routes) {
      const shape = answer?.object
      if (method !== 'GET' || !subject || !shape || seen.has(shape) || this.#kinds.withView(subject.shape)) continue
      seen.add(shape)
      const known = this.#kinds.shownBy(subject.shape, last.noun)
      if (known?.isIdentifiedBy(subject.shape)) this.#show(known, subject.shape)
      else this.#walk(shape, new Map(), undefined, [])
    }
    this.#drain()
  }
}
