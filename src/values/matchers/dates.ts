/** The matcher of dates and times. */
import { fixesTime, formatTime, parseTime, unknownToken } from '../date-format.ts'
import { between } from '../random.ts'
import { defineMatcher, type Matcher } from './define.ts'

interface DateOptions {
  /** With tokens such as YYYY, MM, MMM, DD, HH, mm, ss and Z. By default ISO 8601. */
  format?: string
  type?: 'past' | 'future' | 'between'
  from?: string | Date
  to?: string | Date
}

const DAY = 864e5
const YEAR = 365 * DAY
const ISO = 'YYYY-MM-DDTHH:mm:ssZ'
const ANY_ISO = /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:?\d\d)?)?$/

function parseIso(text: string): number {
  if (!ANY_ISO.test(text) || Number.isNaN(parseTime(text.slice(0, 10), 'YYYY-MM-DD'))) return NaN
  return Date.parse(/:\d\d(\.\d+)?$/.test(text) && !/[+-]\d\d:\d\d$/.test(text) ? `${text.replace(' ', 'T')}Z` : text)
}

function bound(written: string | Date | undefined, pattern: string, isEnd: boolean): number | undefined {
  if (written === undefined) return undefined
  const text = typeof written === 'object' ? String(written?.toJSON?.()) : String(written)
  const time = ANY_ISO.test(text) ? parseIso(text) : parseTime(text, pattern)
  return isEnd && text.length === 10 ? time + DAY - 1 : time
}

/** The times that it makes. They change once a day at most. */
function range({ type, from, to, format: pattern = ISO }: DateOptions): [number, number] {
  const today = Math.floor(Date.now() / DAY) * DAY
  const least = Math.max(bound(from, pattern, false) ?? -Infinity, type === 'future' ? today + DAY : -Infinity)
  const most = Math.min(bound(to, pattern, true) ?? Infinity, type === 'past' ? today - 1 : Infinity)
  if (least === -Infinity && most === Infinity) return [Date.UTC(2020, 0), Date.UTC(2026, 0) - 1]
  return [least === -Infinity ? most - YEAR : least, most === Infinity ? least + YEAR : most]
}

export const date: (options?: DateOptions) => Matcher<string> = defineMatcher<DateOptions>('date', {
  keys: {
    format: {
      about: 'With tokens such as YYYY, MM, MMM, DD, HH, mm, ss and Z. By default ISO 8601.',
      schema: { type: 'string' },
    },
    type: { about: '"between" needs both "from" and "to".', schema: { enum: ['past', 'future', 'between'] } },
    from: { about: 'The earliest date, such as 2024-01-31.', schema: { type: ['string', 'number'] } },
    to: { about: 'The latest date.', schema: { type: ['string', 'number'] } },
  },
  traits: () => ({ type: 'string' }),
  problem(matcher) {
    if (typeof (matcher.format ?? ISO) !== 'string') return 'Write "format" as text, such as YYYY-MM-DD.'
    const unknown = unknownToken(matcher.format ?? ISO)
    if (unknown)
      return `"${unknown}" is no token. Write a format such as YYYY-MM-DD HH:mm, with other text in [brackets].`
    if (![undefined, 'past', 'future', 'between'].includes(matcher.type))
      return 'The types are past, future and between.'
    if (matcher.type === 'between' && !(matcher.from && matcher.to)) return 'Give both "from" and "to".'
    const [least, most] = range(matcher)
    if (Number.isNaN(least + most)) return 'Write "from" and "to" as dates, such as 2024-01-31.'
    return least <= most ? undefined : 'Widen the bounds: they leave no room for a date.'
  },
  make: (matcher, { random }) => formatTime(between(random, ...range(matcher)), matcher.format ?? ISO),
  accepts({ type, from, to, format: given }, value: string) {
    const pattern = given ?? ISO
    const time = given ? parseTime(value, given) : parseIso(value)
    // A value says no more than its format can, so a lower bound is cut to that too.
    const cut = (least: number | undefined): number =>
      least ? parseTime(formatTime(least, pattern), pattern) : -Infinity
    if (!fixesTime(pattern)) return !Number.isNaN(time)
    const least = Math.max(cut(bound(from, pattern, false)), cut(type === 'future' ? Date.now() : undefined))
    return (
      time >= least && time <= Math.min(bound(to, pattern, true) ?? Infinity, type === 'past' ? Date.now() : Infinity)
    )
  },
  expected: ({ type, from, to, format: pattern = 'ISO 8601' }) =>
    `a ${type === 'past' || type === 'future' ? `${type} ` : ''}date (${pattern})${from ? ` from ${from}` : ''}${to ? ` to ${to}` : ''}`,
  describe: ({ format: given }) => ({
    type: 'string',
    format: !given ? 'date-time' : given === 'YYYY-MM-DD' ? 'date' : undefined,
  }),
})
