/** The kinds of record of one API, and how a schema or a name finds its kind. */
import { append } from '../../../../values/groups.ts'
import type { ObjectShape, Property } from '../reading/shapes.ts'
import { bare, lastWord, singularOf, stemOf } from '../reading/words.ts'
import type { Kind } from './kind.ts'

/** What a user is to the record that they made. */
export const CREATOR =
  /^(user|owner|author|creator|created by( user)?|sender|reporter|poster|uploader|submitter|requester)$/

/** What else a user may be to a record. */
const PERSON =
  /^(assignee|assigned to|recipient|receiver|manager|member|reviewer|approver|actor|participant|follower|collaborator|organizer|\w+ed by( user)?)$/

const SHORT: Record<string, string> = { app: 'application', org: 'organization', repo: 'repository', cat: 'category' }

const signatureOf = ({ fields }: ObjectShape): string => [...fields.keys()].sort().join()

/** Where hundreds of kinds have one name, as `item` or `value`, the name tells nothing. */
const MOST_NAMESAKES = 20

export class Kinds {
  readonly all: Set<Kind> = new Set()
  /** The kind of those who sign in, if the API shows them. */
  users?: Kind
  /** The kind at each place of the paths. */
  readonly byPlace: Map<string, Kind> = new Map()
  readonly #byShape = new Map<ObjectShape, Kind>()
  readonly #bySignature = new Map<string, Kind[]>()
  readonly #byNoun = new Map<string, Kind[]>()
  readonly #byLastWord = new Map<string, Kind[]>()

  /** Enters a kind, or a new view or noun of it. */
  add(kind: Kind, view?: ObjectShape): Kind {
    const enter = (index: Map<string, Kind[]>, key: string): void => {
      const known = index.get(key) ?? []
      if (!known.includes(kind) && known.length < MOST_NAMESAKES) append(index, key, kind)
    }
    this.all.add(kind)
    if (view) {
      kind.addView(view)
      if (!this.#byShape.has(view)) this.#byShape.set(view, kind)
      if (view.fields.size > 2) enter(this.#bySignature, signatureOf(view))
    }
    for (const noun of kind.nouns) {
      enter(this.#byNoun, bare(noun))
      enter(this.#byLastWord, lastWord(noun))
    }
    return kind
  }

  /** Before any relation is found, makes one kind a part of another. */
  merge(part: Kind, whole: Kind): void {
    this.all.delete(part)
    for (const noun of part.nouns) whole.nouns.add(noun)
    for (const view of part.views) this.#byShape.set(view, this.add(whole, view))
    for (const [place, kind] of this.byPlace) if (kind === part) this.byPlace.set(place, whole)
    whole.routes.push(...part.routes)
    whole.inputs.push(...part.inputs)
  }

  /** The kind that has this very schema as a view. */
  withView(shape: ObjectShape): Kind | undefined {
    const kind = this.#byShape.get(shape)
    return kind && this.all.has(kind) ? kind : undefined
  }

  #called(noun: string): Kind[] {
    return (this.#byNoun.get(bare(noun)) ?? []).filter((kind) => this.all.has(kind))
  }

  /** The kind of which a schema is a view. `role` is what its place calls it. */
  shownBy(shape: ObjectShape, role?: string): Kind | undefined {
    const known = this.withView(shape)
    if (known) return known
    const stem = shape.name && stemOf(shape.name)
    const twins = (this.#bySignature.get(signatureOf(shape)) ?? []).filter(({ views }) => !stem || !views[0]?.name)
    const byRole = role === undefined ? [] : [...this.#called(role), ...this.meantBy(role)]
    // A schema with a name of its own, as `OrderItem` under `items`, is no view of whatever has that noun.
    const isNamedSo = (kind: Kind): boolean =>
      !stem ||
      !kind.views[0]?.name ||
      stem === role ||
      [...kind.nouns].some((noun) => stem.startsWith(noun) || stem.endsWith(noun))
    const candidates = [...(stem ? this.#called(stem) : []), ...twins, ...byRole.filter(isNamedSo)]
    return candidates.find((kind) => this.all.has(kind) && kind.resembles(shape))
  }

  /** The kind that a row of a report is about, where its name only starts with that kind's, as `ProductSales` does. */
  summedUpBy(shape: ObjectShape): Kind | undefined {
    const words = stemOf(shape.name ?? '').split(' ')
    const starts = words.map((_, at) => words.slice(0, words.length - at).join(' '))
    return starts.flatMap((noun) => this.#called(noun)).find((kind) => kind.resembles(shape))
  }

  /**
   * The kind that a role such as `parent category`, `type` or `author` means in a record of `source`. `field` holds
   * its keys, and so may tell namesakes apart.
   */
  meantBy(words: string, source?: Kind, field?: Property): Kind[] {
    const role = singularOf(words)
    if (source && /^(parent|reply to|in reply to)$/.test(role)) return [source]
    const isNear = (kind: Kind): boolean =>
      !!source &&
      [...source.nouns].some((noun) => [...kind.nouns].some((own) => own.split(' ')[0] === noun.split(' ')[0]))
    const theOne = (kinds: Kind[]): Kind[] => {
      const withPaths = kinds.filter(({ routes }) => routes.length)
      const isListed = ({ routes }: Kind): boolean =>
        routes.some(({ verb, segments }) => verb === 'list' && segments.every(({ parameters }) => !parameters.length))
      const narrowed = [
        kinds,
        kinds.filter((kind) => isListed(kind) && bare(kind.noun) === bare(role)),
        kinds.filter(({ views }) => views[0]?.name && stemOf(views[0].name) === role),
        kinds.filter(isNear),
        withPaths,
        withPaths.filter(({ noun }) => bare(noun) === bare(role)),
        withPaths.filter(({ fields }) => field && fields.get('id')?.scalar === field.scalar),
      ]
      return narrowed.find(({ length }) => length === 1) ?? []
    }
    const exact = [...new Set([role, SHORT[role] ?? ''].flatMap((noun) => this.#called(noun)))]
    if (exact.length) return theOne(exact)
    if (this.users && (CREATOR.test(role) || PERSON.test(role))) return [this.users]
    const parts = role.split(' ')
    const ending = parts.map((_, at) => this.#called(parts.slice(at + 1).join(' '))).find(({ length }) => length)
    // `external user id` and `stripe customer id` are another system's.
    if (ending)
      return /^(external|remote|legacy|stripe|paypal|google|github|oauth|third party)\b/.test(role)
        ? []
        : theOne(ending)
    const longer = (this.#byLastWord.get(role) ?? []).filter(
      (kind) => this.all.has(kind) && kind !== source && isNear(kind),
    )
    return longer.length ? theOne(longer) : []
  }
}
