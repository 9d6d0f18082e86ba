/** Which fields tell a person most about a record, and what the record is called. */
import type { FieldInfo } from '../../../../devtools-panel/records/host.ts'
import type { Model } from '../../../records/model/model.ts'
import { wordsOf } from '../../../values/believable/field.ts'
import { type Fields, isFields, isText, own } from '../../../values/json.ts'

/** The better name comes first. */
const NAMING = [
  /^(title|name|(full|display) name)$/,
  /^(first name|given name)$/,
  /^(last name|family name|surname)$/,
  /^(label|subject|headline|user ?name|login|nick ?(name)?|handle)$/,
  /^(e ?mail( address)?|slug|sku|code|summary)$/,
  / (title|name)$/,
]
const TECHNICAL_NAME = /\b(hash|checksum|digest|etag|token|secret|password|salt|url|uri|href|u?uid|guid|id)s?$/
const TECHNICAL_VALUE = /^([\da-f-]{16,}|https?:\/\/\S+|(?=.*\d)[\w+/=.-]{24,}|\d{4}-\d\d-\d\d.*)$/i

function namingRank(name: string): number {
  const words = wordsOf(name)
  const at = NAMING.findIndex((pattern) => pattern.test(words))
  return at < 0 ? NAMING.length : at
}

const isTechnical = (name: string, value: unknown): boolean =>
  TECHNICAL_NAME.test(wordsOf(name)) || (isText(value) && TECHNICAL_VALUE.test(value))

/** `sample` is one of the store's records. */
export function tellingFirst(fields: FieldInfo[], key: string, sample?: Fields): FieldInfo[] {
  const rankOf = ({ name, type, target, isList, hidden }: FieldInfo): number => {
    if (name === key) return -1
    if (target) return NAMING.length - 0.5
    if (hidden) return NAMING.length + 4
    if (type === 'text' && !isList && namingRank(name) < NAMING.length) return namingRank(name)
    if (type === 'date' || type === 'date-time') return NAMING.length + 1
    if (isTechnical(name, own(sample, name))) return NAMING.length + 3
    return NAMING.length + (type === 'json' ? 2 : 0)
  }
  return fields.toSorted((a, b) => rankOf(a) - rankOf(b))
}

function bestName(fields: [string, unknown][]): string | undefined {
  const texts = fields.flatMap(([name, value]) =>
    isText(value) && value.trim() ? { name, value, rank: namingRank(name) } : [],
  )
  const [best, next] = texts
    .filter(({ name, value, rank }) => rank < NAMING.length || !isTechnical(name, value))
    .sort((a, b) => a.rank - b.rank)
  return best?.rank === 1 && next?.rank === 2 ? `${best.value} ${next.value}` : best?.value
}

/** A write puts a new object in a record's place, so a name holds for as long as its record. */
const known = new WeakMap<Fields, string | undefined>()

/** Where the record has no text of its own, an object in it may have one, such as `metadata.title`. */
export function nameOf(model: Model, record: Fields): string | undefined {
  if (known.has(record)) return known.get(record)
  const shown = Object.entries(record).filter(
    ([name]) => name !== model.key && !model.isHidden(name) && !model.relation(name),
  )
  const name = bestName(shown) ?? bestName(shown.flatMap(([, value]) => (isFields(value) ? Object.entries(value) : [])))
  known.set(record, name)
  return name
}
