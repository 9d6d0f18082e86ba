/** One kind of record of an API, with the schemas that show it and how it refers to other kinds. It becomes a store. */
import type { Fields } from '../../../../values/json.ts'
import type { Input, Route } from '../reading/route.ts'
import type { ObjectShape, Property } from '../reading/shapes.ts'
import { KEY } from '../reading/subject.ts'
import { bare, lastWord, stemOf, wordsOf } from '../reading/words.ts'

/** A field of `source` that holds the key of a record of `target`, or a list of such keys. */
export interface Relation {
  source: Kind
  target: Kind
  field: string
  /** What the other record is to this one, such as `author`. */
  role: string
  many?: boolean
  /** Where answers embed that record. */
  as?: string
  /** Where answers show the key, or else the record. With none, the field is hidden. */
  shown?: Property
  /** The record belongs to that one, and goes with it. */
  isOwner?: boolean
}

/** A field that lists or counts the records which refer to this one. */
export interface Children {
  name: string
  relation: Relation
}

/** Fields by which APIs name a record that has no id, the likeliest first. */
const NAMING = ['slug', 'key', 'code', 'username', 'login', 'handle', 'sku', 'name', 'number']

const coarse = ({ isList, scalar }: Property): string =>
  isList ? 'list' : scalar === 'integer' ? 'number' : (scalar ?? 'object')

const isKeyLike = ({ name, scalar, isList }: Property): boolean =>
  /^[\w-]+$/.test(name) && !isList && ['string', 'integer', 'number'].includes(scalar ?? '')

/** The field that has the record's own id: `id`, `pk`, `uuid`, or for a pet `petId`. */
export function ownKeyOf(fields: Map<string, Property>, nouns: Iterable<string>): Property | undefined {
  const usual = fields.get('id')
  if (usual && isKeyLike(usual)) return usual
  const own = [...nouns].map(bare).flatMap((noun) => [`${noun}id`, `id${noun}`, `${noun}uuid`])
  const likely = [...fields.values()].filter((one) => /id|^pk$/.test(one.words) && isKeyLike(one))
  const named = (test: (words: string) => boolean): Property | undefined => likely.find(({ words }) => test(words))
  return (
    named((words) => words === 'id') ??
    named((words) => words === 'pk') ??
    named((words) => own.includes(bare(words))) ??
    named((words) => KEY.test(words))
  )
}

export class Kind {
  /** In the singular. */
  noun: string
  /** The name of the kind's store. */
  name = ''
  /** The nouns of its paths and the stems of its schemas' names. */
  readonly nouns: Set<string> = new Set()
  /** The schemas by which answers show it, the fullest first. */
  readonly views: ObjectShape[] = []
  /** The fields of all views. */
  readonly fields: Map<string, Property> = new Map()
  /** The schemas of the requests that create or change one. Undefined stands for a request that may send anything. */
  readonly inputs: (ObjectShape | undefined)[] = []
  /** The operations at its own paths. */
  readonly routes: Route[] = []
  readonly relations: Relation[] = []
  readonly children: Children[] = []
  readonly counts: Children[] = []
  readonly derived: Fields = {}
  readonly hidden: Set<string> = new Set()
  /** The fields in which a request may send whole records, which are then created or changed with this one. */
  readonly nested: Set<string> = new Set()
  /** Fields that an operation at a path of their own changes. */
  readonly writtenParts: Set<string> = new Set()
  /** Fields that another kind's derived field shows, and which so are stored here. */
  readonly copied: Set<string> = new Set()
  /** For the words of a path's parameter, the field that a link names for it. */
  readonly linkedKeys: Map<string, string> = new Map()
  /** The kind's references together are a unique key, as in a join. */
  isJoin = false
  /** The kind in which it is embedded, where it has no path of its own. */
  holder?: Kind
  /** There is one record, or one for each parent, as at `/settings`. */
  isSingle = false
  /** No answer is described, so requests say what a record is. */
  isUndescribed = false
  /** The kind's key is a text, which another record holds as a number. */
  hasDigitKeys = false
  /** Where no schema shows its key, a field that refers to it. */
  keyLike?: Property
  /** An answer has its key, though no schema of the record does. */
  showsKey = false
  /** How many places of the description show it. */
  sightings = 0
  #key?: string
  /** The fields of texts, numbers and flags, by their names without case or spaces. */
  readonly #scalars = new Map<string, Property>()
  #lookups?: { among: number; fields: string[] }

  constructor(noun: string) {
    this.noun = noun
    this.nouns.add(noun)
  }

  addView(shape: ObjectShape): void {
    if (this.views.includes(shape)) return
    this.views.push(shape)
    if (shape.name && this.views.length === 1) this.nouns.add(stemOf(shape.name))
    for (const [name, field] of shape.fields) {
      const known = this.fields.get(name)
      // Where one view has an id and another the record, the record says more.
      if (known && !(field.object && known.scalar)) continue
      this.fields.set(name, field)
      if (known) this.#scalars.delete(bare(known.words))
      else if (field.scalar && !field.isList && /^[\w-]+$/.test(name)) this.#scalars.set(bare(field.words), field)
    }
  }

  is(noun: string): boolean {
    for (const own of this.nouns) if (bare(own) === bare(noun)) return true
    return false
  }

  /** The field of a text, a number or a flag with the first of these names. */
  scalarField(...names: string[]): Property | undefined {
    return names.map((name) => this.#scalars.get(bare(name))).find(Boolean)
  }

  /** The field that a parameter names: `petId` is `id`, and `{repo}` is the first of the usual names whose type it has. */
  fieldNamedBy({ words, property }: Input): string | undefined {
    if (this.linkedKeys.has(words)) return this.linkedKeys.get(words)
    const own = ownKeyOf(this.fields, this.nouns)
    // Strapi's paths call it `id`.
    const document = words === 'id' && property.scalar === 'string' && this.scalarField('document id')
    if (document && own && own.scalar !== 'string' && document.scalar === 'string') return document.name
    if (own && [own, this.keyAlias].some((one) => one?.words === words)) return own.name
    const isId = /^id |(^| )(id|pk|uuid|guid)$/.test(words) || (/id$/.test(words) && this.is(words.slice(0, -2)))
    const direct = this.scalarField(
      words,
      ...(isId && own && KEY.test(own.words) && lastWord(words) === 'id' ? [] : [lastWord(words)]),
    )
    if (direct || (isId && own)) return (direct ?? own)?.name
    // As `{accountname}`.
    const joined = words.startsWith(bare(this.noun)) && this.scalarField(words.slice(bare(this.noun).length))
    if (joined) return joined.name
    if (/^(index|no|nr)$/.test(words) && this.scalarField('number')) return this.scalarField('number')?.name
    const isText = !['integer', 'number'].includes(property.scalar ?? '')
    const usual = [own, ...NAMING.map((name) => (isId ? undefined : this.scalarField(name)))]
    return usual.find((field) => field && (field.scalar === 'string') === isText)?.name
  }

  /** The fields by which its paths name one record. */
  get lookups(): string[] {
    const among = this.routes.length + this.fields.size + this.nouns.size + this.linkedKeys.size
    if (this.#lookups?.among !== among)
      this.#lookups = {
        among,
        fields: [...new Set(this.routes.flatMap(({ key }) => (key && this.fieldNamedBy(key)) || []))],
      }
    return this.#lookups.fields
  }

  /** The field by which other records refer to one. A name that an update may change is no key. */
  get key(): string {
    if (this.#key) return this.#key
    const isFixed = (name: string): boolean =>
      !this.inputs.some((input) => input?.fields.has(name) && !this.views.includes(input)) &&
      this.routes.every(({ segments }) => segments.slice(0, -1).every(({ parameters }) => !parameters.length))
    const [lookup, another] = this.lookups
    const natural =
      lookup &&
      !another &&
      (/^(slug|code|key|sku|hash|number)$/i.test(lookup) || bare(wordsOf(lookup)) === `${lastWord(this.noun)}id`) &&
      isFixed(lookup)
        ? lookup
        : undefined
    return (this.#key = ownKeyOf(this.fields, this.nouns)?.name ?? natural ?? (this.fields.has('id') ? '_id' : 'id'))
  }

  /** The field that has the key under the kind's name, as `petId`, in a schema that lacks the pet's `id`. */
  keyAliasIn({ fields }: ObjectShape): Property | undefined {
    const own = ownKeyOf(this.fields, this.nouns)
    const theirs = own && !fields.has(own.name) ? ownKeyOf(fields, this.nouns) : undefined
    return own && theirs && KEY.test(own.words) && !KEY.test(theirs.words) && coarse(theirs) === coarse(own)
      ? theirs
      : undefined
  }

  /** The key under its other name. Where one view has both fields, they may be two different ids. */
  get keyAlias(): Property | undefined {
    const alias = this.views.length > 1 ? this.views.map((view) => this.keyAliasIn(view)).find(Boolean) : undefined
    return alias && this.views.every((view) => !view.fields.has(alias.name) || this.keyAliasIn(view))
      ? alias
      : undefined
  }

  /** Whether a schema shows enough of a record to tell which one it is. */
  isIdentifiedBy(shape: ObjectShape): boolean {
    const own = ownKeyOf(this.fields, this.nouns)?.name
    return [own, ...this.lookups].some((name) => name && shape.fields.has(name)) || !!this.keyAliasIn(shape)
  }

  /** Whether a schema could be a view of it: most fields of the smaller of the two are in the other, with their types. */
  resembles(shape: ObjectShape): boolean {
    const { fields } = shape
    const own = ownKeyOf(this.fields, this.nouns)
    const theirs = own && fields.get(own.name)
    if (own && theirs && coarse(theirs) !== coarse(own)) return false
    const all = [...fields.values()]
    // A line of an order has an `orderId` beside its own id.
    const pointsHere = ({ name, words }: Property): boolean =>
      !this.fields.has(name) && words.endsWith(' id') && this.is(words.slice(0, -3))
    if (theirs && all.some(pointsHere)) return false
    const alias = shape.name && this.is(stemOf(shape.name)) ? this.keyAliasIn(shape) : undefined
    const shared = all.filter((field) => {
      const known = field === alias ? own : this.fields.get(field.name)
      return known && (coarse(known) === coarse(field) || !!known.object !== !!field.object)
    })
    const least = Math.min(fields.size, this.fields.size)
    return shared.length * 2 >= least && shared.length >= Math.min(2, least)
  }

  /** Whether some request can set the field. A request's own schema may ask for what the answers mark as read-only. */
  isWritable(name: string): boolean {
    const isOpenIn = ({ fields }: { fields: Map<string, Property> }): boolean => !fields.get(name)?.keyword('readOnly')
    return (
      this.writtenParts.has(name) ||
      this.inputs.some((input) => (input ? input.fields.has(name) && isOpenIn(input) : isOpenIn(this)))
    )
  }

  /** A name for a field of our own, which no schema uses. */
  freeName(wanted: string): string {
    const isTaken =
      this.fields.has(wanted) || wanted in this.derived || this.relations.some(({ field }) => field === wanted)
    return isTaken ? this.freeName(`_${wanted}`) : wanted
  }
}
