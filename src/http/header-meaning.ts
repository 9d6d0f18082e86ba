/** The headers whose text can differ while they mean the same, by RFC 9110. */
import { mediaType, parametersOf } from './media-type.ts'

/** Other texts that a sent header could have been written as, the closest first. `wanted` is an agreement's text. */
type Readings = (sent: string, wanted: string) => string[]

const squeezed = (text: string): string => text.replace(/[\s"]/g, '').toLowerCase()
const membersOf = (text: string, separator = /(?:"[^"]*"|[^,])+/g): string[] =>
  (text.match(separator) ?? []).map((member) => member.trim())

/** Every parameter that is wanted must be there. No two clients share a boundary, and UTF-8 goes without saying. */
function isOfType(sent: string, wanted: string): boolean {
  const [type, range] = [mediaType(sent), mediaType(wanted)]
  const given = new Map([['charset', 'utf-8'], ...parametersOf(sent)])
  const fits = type === range || range === '*/*' || (range.endsWith('/*') && type.startsWith(range.slice(0, -1)))
  return (
    fits &&
    parametersOf(wanted).every(
      ([name, value]) => name === 'boundary' || name === 'q' || given.get(name)?.toLowerCase() === value.toLowerCase(),
    )
  )
}

const weightOf = (member: string): number => Number(/;\s*q=([\d.]+)/i.exec(member)?.[1] ?? 1)
const unweighted = (member: string): string => member.replace(/\s*;\s*q=[\d.]+/i, '')

/**
 * A list has what is wanted when it has each member of it. A wildcard in the request asks for nothing in particular,
 * so it stands for no member.
 */
function list(isSame: (sent: string, wanted: string) => boolean, separator?: RegExp): Readings {
  return (sent, wanted) => {
    const members = membersOf(sent, separator)
      .filter(weightOf)
      .sort((a, b) => weightOf(b) - weightOf(a))
      .map(unweighted)
    const places = membersOf(wanted, separator).map((one) => members.findIndex((it) => isSame(it, unweighted(one))))
    const place = places.includes(-1) ? -1 : Math.min(...places)
    return members.map((member, at) => (at === place ? wanted : member))
  }
}

const tokens = list((sent, wanted) => squeezed(sent) === squeezed(wanted))
const tags = list((sent, wanted) => sent === wanted)
const languages = list((sent, wanted) => `${squeezed(sent)}-`.startsWith(`${squeezed(wanted)}-`))
const credentials: Readings = (sent, wanted) => {
  const [scheme = ''] = wanted.split(' ', 1)
  return [sent.replace(/^(\S+) +/, (all, given) => (squeezed(given) === squeezed(scheme) ? `${scheme} ` : all))]
}

const READINGS = new Map<string, Readings>([
  ['content-type', (sent, wanted) => [isOfType(sent, wanted) ? wanted : sent, mediaType(sent)]],
  ['accept', list(isOfType)],
  ['accept-language', languages],
  ['content-language', languages],
  ['accept-charset', tokens],
  ['accept-encoding', tokens],
  ['cache-control', tokens],
  ['content-encoding', tokens],
  ['pragma', tokens],
  ['prefer', tokens],
  ['if-match', tags],
  ['if-none-match', tags],
  ['cookie', list((sent, wanted) => sent === wanted, /[^;]+/g)],
  ['authorization', credentials],
  ['proxy-authorization', credentials],
])

export const comparesByMeaning = (name: string): boolean => READINGS.has(name)

export const readingsOf = (name: string, sent: string, wanted: string): string[] =>
  READINGS.get(name)?.(sent, wanted) ?? []
