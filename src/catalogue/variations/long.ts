/** The scenario `long`: more rows and longer text, with ids, dates and fixed words left valid. */
import { canonical, type Fields, isFields, mapFields } from '../../values/json.ts'
import { seeded } from '../../values/random.ts'
import { uuid, words } from '../../values/words.ts'
import type { Place } from './place.ts'

/** Rows of a list, by how many lists are around it. */
const ROWS = [50, 8, 3]
const LENGTH = 160

const IDENTITY = /^(_?id|uuid|guid|key|slug|sku)$/i
const REFERENCE = /(^|[_-])(ids?|uuid|guid|key|slug|sku|token|hash|cursor|ref)$|[a-z](Ids?|IDs?|Key|Token|Cursor|Ref)$/
const FIXED_KEY =
  /(status|state|type|kind|role|mode|level|priority|category|currency|locale|lang|language|country|code|colou?r|unit|size|format|version|method|gender|variant|icon|emoji|url|uri|href|src|path|link|image|avatar|email|phone|zone|date|time|tier|plan|visibility|severity)(e?s)?$/i
const PROSE_KEY =
  /(name|title|label|description|text|summary|message|comment|note|body|content|bio|caption|subject)s?$/i
const ADDRESS_LIKE = /^([a-z][\w+.-]*:\S|\.{0,2}\/|#|www\.)|^\S+@\S+$|^\S+\.\w{2,5}$/i
const DATE_LIKE = /^\d{1,4}[-/.]\d{1,2}[-/.]\d|\d:\d\d|^(\w+,? )?(\d{1,2} \w+|\w+ \d{1,2},?) \d{4}$/
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i

/** Whether a text is for reading, and not an id, a URL, a date or one of a fixed set. */
function isProse(text: string, key: string, place: Place): boolean {
  const { matchers } = place
  const free = matchers.every(({ traits }) => traits.prose || traits.wrapper)
  const fixed = place
    .schemasOf(text)
    .some((schema) => ['enum', 'const', 'pattern', 'format'].some((word) => word in schema))
  if (!free || fixed || IDENTITY.test(key) || REFERENCE.test(key)) return false
  if (!/\p{L}/u.test(text) || ADDRESS_LIKE.test(text) || DATE_LIKE.test(text) || UUID.test(text)) return false
  if (PROSE_KEY.test(key) || matchers.some(({ traits }) => traits.prose)) return true
  return !FIXED_KEY.test(key) && !/^([a-z\d_.:-]+|[A-Z\d_.:-]+|[a-z]+[A-Z]\w*|\S*\d\S*)$/.test(text)
}

function lengthen(text: string, place: Place, turn: string): string {
  const most = Math.min(Infinity, ...place.schemasOf(text).map(({ maxLength = Infinity }) => Number(maxLength)))
  const longer = `${text} ${words(seeded(text + turn), LENGTH / 5)}`.slice(0, text.length + LENGTH)
  return [...longer].slice(0, most).join('').trimEnd()
}

/** A value of the same form that `taken` lacks. Undefined when the contract leaves no room for one. */
function another(id: unknown, place: Place, taken: Set<unknown>): unknown {
  const matcher = place.matchers.findLast(({ traits }) => !traits.wrapper)
  const { scope } = place.constraints
  for (let tries = 1; tries < 200; tries++) {
    const turn = taken.size + tries
    let next: unknown
    if (matcher && !matcher.traits.countsUp) next = matcher.make(scope, `long ${turn}`)
    else if (typeof id === 'bigint') next = id + BigInt(turn)
    else if (typeof id === 'number') next = Math.max(...[...taken].map(Number).filter(Number.isFinite)) + 1
    else if (UUID.test(String(id))) next = uuid(seeded(`${id}${turn}`))
    else if (/\d$/.test(String(id)))
      next = String(id).replace(/\d{1,9}$/, (digits) => String(+digits + turn).padStart(digits.length, '0'))
    else next = `${id}-${turn}`
    if (!taken.has(next)) return next
  }
  return undefined
}

/** The fields by which an app could tell this list's rows apart. */
function identityKeys(rows: unknown[]): string[] {
  const [first] = rows
  const keys = isFields(first)
    ? Object.keys(first).filter((key) => ['string', 'number', 'bigint'].includes(typeof first[key]))
    : []
  const distinct = (key: string): boolean =>
    new Set(rows.map((row) => (row as Fields | null)?.[key])).size === rows.length
  const ids = keys.filter((key) => IDENTITY.test(key))
  return ids.length ? ids : keys.filter((key) => REFERENCE.test(key) && distinct(key))
}

function moreRows(rows: unknown[], key: string, place: Place, depth: number): unknown[] {
  const wanted = Math.min(
    place.size(rows).most,
    Math.max(ROWS[depth] ?? 0, depth ? 0 : Math.min(rows.length * 2, 1000)),
  )
  const keys = identityKeys(rows)
  const taken = new Map(keys.map((name) => [name, new Set(rows.map((row) => (row as Fields | null)?.[name]))]))
  const grown = [...rows]
  const unique = place.schemasOf(rows).some((schema) => schema.uniqueItems)
  const seen = new Set(rows.map(canonical))
  while (rows.length && grown.length < wanted) {
    const at = grown.length % rows.length
    const here = place.child(rows, at)
    let row = rows[at]
    if (isFields(row)) {
      const copied = { ...row }
      for (const [name, ids] of taken) {
        copied[name] = another(row[name], here.child(row, name), ids)
        if (copied[name] === undefined) return grown
        ids.add(copied[name])
      }
      row = copied
    } else if (REFERENCE.test(key)) row = another(row, here, new Set(grown))
    // A list of numbers or of fixed words is more likely a pair or a set than rows.
    else if (!Array.isArray(row) && !here.matchers.length && !(typeof row === 'string' && isProse(row, key, here)))
      break
    if (row === undefined || (unique && typeof row !== 'string' && seen.has(canonical(row)))) break
    grown.push(row)
  }
  return grown
}

export function long(value: unknown, place: Place, key = '', depth = 0, turn = ''): unknown {
  if (place.isComputed) return value
  if (typeof value === 'string') return isProse(value, key, place) ? lengthen(value, place, turn) : value
  if (Array.isArray(value)) {
    const places = value.map((_, at) => place.child(value, at))
    return moreRows(value, key, place, depth).map((row, at) =>
      long(row, places[at % value.length] as Place, key, depth + 1, `${turn}.${at}`),
    )
  }
  return isFields(value)
    ? mapFields(value, (item, name) => long(item, place.child(value, name), name, depth, turn))
    : value
}
