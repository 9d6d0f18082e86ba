/** Believable numbers and flags, by a field's name. */
import { between } from '../random.ts'
import { type Field, firstRule, randomOf, wordsOf } from './field.ts'
import { cityOf, timeOf } from './subjects.ts'

type Maker = (field: Field, whole: boolean) => number

const range =
  (least: number, most: number, decimals = 0): Maker =>
  (field, whole) => {
    const scale = whole ? 1 : 10 ** decimals
    return between(randomOf(field), least * scale, most * scale) / scale
  }

const seconds: Maker = (field) => Math.floor(timeOf(field) / 1000)
/** A whole amount is mostly in cents. */
const money: Maker = (field, whole) =>
  whole ? range(4, 180)(field, true) * 50 : Number(`${range(4, 180)(field, true)}.99`)
const count: Maker = (field) => (field.now ? 0 : range(1, 48)(field, true))

const BY_NAME: [RegExp, Maker][] = [
  [/^(id|number|position|rank|order|index)$/, ({ turn }) => turn + 1],
  // Low, so that it is the id of a record that exists.
  [/\bids?$/, ({ turn }) => (turn % 5) + 1],
  [/ (at|on)$|\b(date|timestamp|created|updated|modified|expires)$/, seconds],
  [/\b(lat|latitude)$/, (field) => cityOf(field).lat],
  [/\b(lon|lng|longitude)$/, (field) => cityOf(field).lon],
  [/\bexp\w* year$/, range(2030, 2034)],
  [/\byear$/, range(2015, 2025)],
  [/\bmonth$/, range(1, 12)],
  [/\b(day|days|hour|hours)$/, range(1, 23)],
  [/\bage$/, range(18, 70)],
  [
    /\bcount$|^(num|number of|total(?! (price|amount|cost|tax))) |\b(likes|views|comments|followers|following|votes)$/,
    count,
  ],
  [/\b(price|amount|cost|total|subtotal|balance|fee|tax|salary|revenue)\b/, money],
  [/\b(rating|stars|score)$/, range(3, 5, 1)],
  [/\b(percent|percentage|progress)\b/, range(5, 95)],
  [/\b(ratio|rate|probability|confidence)$/, range(0, 1, 2)],
  [/\b(quantity|qty|priority|level|version|page|attempts)$/, range(1, 5)],
  [
    /\b(stock|inventory|units|seats|capacity|pages|points|guests|members|items|minutes|seconds|duration)$|^(in stock|stock) /,
    range(2, 120),
  ],
  [/\b(bedrooms|bathrooms|rooms|floors?|retries|weeks|months|years)$/, range(1, 6)],
  [/\b(status|status code)$/, (field) => (/code$/i.test(field.name) ? 200 : 1)],
  [/\b(width|height)$/, (field) => range(4, 16)(field, true) * 80],
  [/\b(bytes|file ?size)$/, range(20_000, 4_000_000)],
  [/\b(expires in|ttl|timeout)$/, () => 3600],
  [/^(offset|skip)$/, () => 0],
  [/^(limit|per ?page|page size)$/, () => 20],
  [/\bport$/, () => 8080],
]

export function numberByName(field: Field, whole: boolean): number | undefined {
  if (field.format === 'unix-time') return seconds(field, true)
  const number = firstRule(BY_NAME, wordsOf(field.name))?.(field, whole)
  return whole && number !== undefined ? Math.round(number) : number
}

export const anyNumber: Maker = range(1, 100, 2)

/** A record is in good standing, unless its flag says nothing of that. */
export function flagByName(field: Field): boolean {
  const words = wordsOf(field.name)
  if (/\b(deleted|disabled|archived|locked|blocked|banned|suspended|expired|hidden|error|failed|not)\b/.test(words))
    return false
  if (/\b(active|enabled|success|ok|valid|verified|available|visible|healthy)\b/.test(words)) return true
  return !field.now && randomOf(field)() < 0.5
}
