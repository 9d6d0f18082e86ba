/** What a record is about: its person, its title, its place and its times. Several fields draw on each. */
import { between, pick, seeded } from '../random.ts'
import { type Field, firstRule, inTurn, wordsOf } from './field.ts'
import { CITIES, FIRST_NAMES, HEADLINES, LAST_NAMES, NAMES_BY_TOPIC, PROJECTS } from './vocabulary.ts'

const PERSON =
  /\b(user|person|people|author|owner|customer|member|employee|contact|profile|account|student|teacher|patient|doctor|vet|admin|assignee|creator|sender|recipient|passenger|guest|actor|artist|player|driver|manager|reviewer|committer|(card)?holder|billing|shipping|me)s?$/
/** Words in the name of a type that say nothing of its topic. */
const FILLER =
  /( (dto|model|entity|response|request|public|base|details?|summary|info|data|fields|resource|read|out|view|create|update|metadata|list|page|simple|v?\d+))+$/

export const topicOf = (owner: string): string => wordsOf(owner).replace(FILLER, '')

export const isPerson = (owner: string): boolean => PERSON.test(topicOf(owner))

export const slugOf = (text: string): string =>
  wordsOf(text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase()).replaceAll(' ', '-')

export function personOf(field: Field): { first: string; last: string } {
  return { first: inTurn(FIRST_NAMES, field), last: pick(seeded(`${field.seed} person`), LAST_NAMES) }
}

/** The names that suit a topic, if it is one that we know. */
export const namesFor = (owner: string): string[] | undefined => firstRule(NAMES_BY_TOPIC, topicOf(owner))

/** When the names run out, they come again with a number. */
export function titleOf(field: Field, kind: 'name' | 'title', owner: string = field.owner): string {
  const names = namesFor(owner) ?? (kind === 'name' ? PROJECTS : HEADLINES)
  const round = Math.floor(field.turn / names.length) % 100
  return inTurn(names, field, topicOf(owner)) + (round ? ` ${round + 1}` : '')
}

export const cityOf = (field: Field): (typeof CITIES)[number] => inTurn(CITIES, field)

const MINUTE = 60_000
const DAY = 24 * 60 * MINUTE
const FIRST_DAY = Date.UTC(2025, 0, 6, 8)

/** Days from a record's creation, by the words of the field. */
const DAYS: [RegExp, [number, number]][] = [
  [/birth|\b(dob|born)\b/, [-16_000, -8000]],
  [/expir|\b(due|until|deadline|renew\w*|next)\b/, [1900, 2200]],
  [/\b(creat|regist|join|insert|add)/, [0, 0]],
  [/\b(start|begin|depart|from|check in)/, [2, 2]],
  [/\b(end|finish|arriv|complet|clos|to\b|check out)/, [3, 5]],
  [/\b(updat|modif|edit|chang|last)/, [6, 30]],
]

/** In milliseconds. A record is created before it is updated, and starts before it ends. */
export function timeOf(field: Field): number {
  const words = wordsOf(field.name)
  if (field.now && /\b(creat|updat|modif|insert)|^(date|time|timestamp)$/.test(words)) return field.now
  const record = seeded(`${field.seed} time`)
  const created = FIRST_DAY + between(record, 0, 300) * DAY + between(record, 0, 600) * MINUTE
  const [least, most] = firstRule(DAYS, words) ?? [1, 5]
  return created + between(seeded(`${field.seed} ${words}`), least, most) * DAY
}

export const isoTimeOf = (field: Field): string => new Date(timeOf(field)).toISOString().replace('.000', '')
