/** What is known of a field when a believable value is made for it. No schema language is involved. */
import type { Fields } from '../json.ts'
import { hash, type Random, seeded } from '../random.ts'

export interface Field {
  /** In any spelling, such as `createdAt` or `image_url`. */
  name: string
  /** What has the field, such as `User` or `pets`. It tells a person's name from a product's. */
  owner: string
  /** A JSON Schema format, such as `date-time`. */
  format?: string
  /** The same for all fields of one record, so that its name, its email and its times agree. */
  seed: string
  /** Which record this is, from 0. Records with different turns get different ids and names. */
  turn: number
  /** The fields that the record has already. A slug is made from its title. */
  record?: Fields
  /** For a record that was created this moment: the time, in milliseconds. */
  now?: number
  /** The value may go to a real backend, which takes no `data:` address. */
  isSent?: boolean
}

const spelled = new Map<string, string>()
const REMEMBERED = 20_000
const LONGEST_REMEMBERED = 100

/** A name as lower-case words: `imageURL` and `image_url` are both `image url`. */
export function wordsOf(name: string): string {
  let words = spelled.get(name)
  if (words === undefined) {
    if (spelled.size > REMEMBERED) spelled.clear()
    const split = name.replace(/([a-z\d])([A-Z])|([A-Z])(?=[A-Z][a-z]{2})/g, '$1$3 $2')
    words = (split.toLowerCase().match(/[\p{L}\d]+/gu) ?? []).join(' ')
    if (name.length <= LONGEST_REMEMBERED) spelled.set(name, words)
  }
  return words
}

/** Numbers for this field alone. */
export const randomOf = ({ seed, name }: Field): Random => seeded(`${seed} ${name}`)

/** The items one after the other, so that the rows of a list do not repeat. */
export function inTurn<Item>(items: readonly Item[], { turn }: Field, start = ''): Item {
  return items[(turn + (start ? hash(start) : 0)) % items.length] as Item
}

/** The value of the first rule whose pattern fits. */
export function firstRule<Value>(rules: readonly (readonly [RegExp, Value])[], words: string): Value | undefined {
  return rules.find(([pattern]) => pattern.test(words))?.[1]
}
