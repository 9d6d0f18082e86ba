/**
 * Writes and reads a time in a format with the tokens of Day.js and Moment, in UTC and in English. Those libraries
 * read neither all of these tokens nor UTC without several plugins, and they take the letters of any word for tokens.
 */

import { escapeRegex } from './escape.ts'

const DAY = 864e5

/** The parts of a time that a text gives. */
type Part = 'year' | 'month' | 'day' | 'hour' | 'minute' | 'second' | 'milli' | 'afternoon' | 'offset' | 'time'

interface Token {
  write(date: Date): string | number
  /** A regex without groups. */
  source: string
  /** Without it, the text only has to agree with the other tokens. */
  read?: [Part, (text: string) => number]
}

const padded = (number: number, width: number): string => String(number).padStart(width, '0')

/** A number without and with its leading zero. */
function numeric(letter: string, part: Part, get: (date: Date) => number): Record<string, Token> {
  return {
    [letter]: { write: get, source: '\\d\\d?', read: [part, Number] },
    [letter + letter]: { write: (date) => padded(get(date), 2), source: '\\d\\d', read: [part, Number] },
  }
}

function named(options: Intl.DateTimeFormatOptions): Token {
  let formatter: Intl.DateTimeFormat | undefined
  const write = (date: Date | number): string =>
    (formatter ??= new Intl.DateTimeFormat('en-US', { ...options, timeZone: 'UTC' })).format(date)
  const monthOf = (name: string): number =>
    Array.from({ length: 12 }, (_, month) => write(Date.UTC(2000, month))).indexOf(name) + 1
  return { write, source: '[A-Z][a-z]+?', read: options.month && ['month', monthOf] }
}

const half = (am: string, pm: string): Token => ({
  write: (date) => (date.getUTCHours() < 12 ? am : pm),
  source: `${am}|${pm}`,
  read: ['afternoon', (text) => Number(text === pm)],
})

const fraction = (digits: number): Token => ({
  write: (date) => padded(date.getUTCMilliseconds(), 3).padEnd(digits, '0').slice(0, digits),
  source: `\\d{${digits}}`,
  read: ['milli', (text) => Number(text.padEnd(3, '0').slice(0, 3))],
})

const zone = (utc: string): Token => ({
  write: () => utc,
  source: 'Z|[+-]\\d\\d:?\\d\\d',
  read: ['offset', (text) => Date.parse('2000-01-01T00:00Z') - Date.parse(`2000-01-01T00:00${text}`)],
})

const epoch = (unit: number): Token => ({
  write: (date) => Math.floor(date.getTime() / unit),
  source: '-?\\d+',
  read: ['time', (text) => Number(text) * unit],
})

const ordinal = (day: number): string => day + ((day > 10 && day < 14 ? '' : ['', 'st', 'nd', 'rd'][day % 10]) || 'th')

const TOKENS: Record<string, Token> = {
  YYYY: { write: (date) => padded(date.getUTCFullYear(), 4), source: '\\d{4}', read: ['year', Number] },
  YY: {
    write: (date) => padded(date.getUTCFullYear() % 100, 2),
    source: '\\d\\d',
    read: ['year', (text) => Number(text) + (Number(text) > 68 ? 1900 : 2000)],
  },
  MMMM: named({ month: 'long' }),
  MMM: named({ month: 'short' }),
  Do: { write: (date) => ordinal(date.getUTCDate()), source: '\\d\\d?[a-z]{2}', read: ['day', Number.parseInt] },
  dddd: named({ weekday: 'long' }),
  ddd: named({ weekday: 'short' }),
  ...numeric('M', 'month', (date) => date.getUTCMonth() + 1),
  ...numeric('D', 'day', (date) => date.getUTCDate()),
  ...numeric('H', 'hour', (date) => date.getUTCHours()),
  ...numeric('h', 'hour', (date) => date.getUTCHours() % 12 || 12),
  ...numeric('m', 'minute', (date) => date.getUTCMinutes()),
  ...numeric('s', 'second', (date) => date.getUTCSeconds()),
  ...Object.fromEntries([1, 2, 3, 6, 9].map((digits) => ['S'.repeat(digits), fraction(digits)])),
  A: half('AM', 'PM'),
  a: half('am', 'pm'),
  Z: zone('Z'),
  ZZ: zone('+0000'),
  X: epoch(1000),
  x: epoch(1),
}

const tokenNamed = (name: string): Token | undefined => (Object.hasOwn(TOKENS, name) ? TOKENS[name] : undefined)
const runsOf = (word: string): string[] => word.match(/Do|(.)\1*/g) ?? []
/** Text in brackets, a word, or any other sign. */
const PIECE = /\[(.*?)\]|[a-z]+|./gis

/** In a word that is not made of tokens, such as `GMT` or `at`, a single letter is only a letter. */
function piecesOf(pattern: string): (Token | string)[] {
  return [...pattern.matchAll(PIECE)].flatMap(([word, literal]) => {
    if (literal !== undefined) return literal
    const runs = runsOf(word)
    const isText = runs.some((run) => run !== 'T' && !tokenNamed(run)) || /^([ap]m|[AP]M)$/.test(word)
    return runs.map((run) => (isText && !/^(YYYY|MM|DD|HH|mm|ss|SSS|Z)$/.test(run) ? run : (tokenNamed(run) ?? run)))
  })
}

/** A run of one letter that is surely meant as a token, such as Java's `yyyy`, and is none. */
export function unknownToken(pattern: string): string | undefined {
  const words = pattern.replace(/\[.*?\]/gs, ' ').match(/[a-z]+/gi) ?? []
  const isAllTokens = (runs: string[]): boolean => runs.every((run) => run.length > 1 || run === 'T' || tokenNamed(run))
  return words
    .map(runsOf)
    .filter(isAllTokens)
    .flat()
    .find((run) => run.length > 1 && !tokenNamed(run))
}

/** Whether a text in this format says when it was, and not only on which day of some year or month. */
export function fixesTime(pattern: string): boolean {
  const parts = piecesOf(pattern).map((piece) => typeof piece !== 'string' && piece.read?.[0])
  return parts.includes('time') || (parts.includes('year') && (parts.includes('month') || !parts.includes('day')))
}

export function formatTime(time: number, pattern: string): string {
  const date = new Date(time)
  return piecesOf(pattern)
    .map((piece) => (typeof piece === 'string' ? piece : piece.write(date)))
    .join('')
}

/** NaN unless `text` has the format and names a real day. It is in UTC unless it has a zone. */
export function parseTime(text: string, pattern: string): number {
  const pieces = piecesOf(pattern)
  const tokens = pieces.filter((piece) => typeof piece !== 'string')
  const source = pieces.map((piece) => (typeof piece === 'string' ? escapeRegex(piece) : `(${piece.source})`))
  const texts = new RegExp(`^${source.join('')}$`).exec(text)?.slice(1)
  if (!texts) return NaN
  const parts: Partial<Record<Part, number>> = {}
  for (const [at, { read }] of tokens.entries()) if (read) parts[read[0]] = read[1](texts[at] as string)
  const { year = 2000, month = 1, day = 1, hour = 0, minute = 0, second = 0, milli = 0, afternoon, offset = 0 } = parts
  const hours = afternoon === undefined ? hour : (hour % 12) + afternoon * 12
  const clock = ((hours * 60 + minute) * 60 + second) * 1000 + milli
  const date = new Date(parts.time ?? new Date(0).setUTCFullYear(year, month - 1, day) + clock)
  // A 31st of June comes out as another day. A weekday can be checked only against a whole date.
  const agrees = (token: Token, at: number): boolean =>
    ['offset', 'milli'].includes(token.read?.[0] as string) ||
    (!token.read && !(parts.year && parts.month && parts.day)) ||
    String(token.write(date)) === texts[at]
  return clock < DAY && !Number.isNaN(date.getTime()) && tokens.every(agrees) ? date.getTime() - offset : NaN
}
