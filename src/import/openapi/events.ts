/** The messages of a streamed response that has no example of its text. */
import { type Fields, listOf, own } from '../../values/json.ts'
import type { Api, Media } from './api.ts'

const EVENTS = 3
const EVENT_FIELDS = ['event', 'data', 'id', 'retry']

/** A schema may speak of the list of events, of one event with its `event` and `data`, or of the data alone. */
export function describedEvents({ schema: whole }: Media, name: string, { references, schemas }: Api): Fields[] {
  const item = references.follow(whole).type === 'array' ? references.follow(whole).items : whole
  const messageOf = (written: unknown): Fields => {
    const properties = references.follow(references.follow(written).properties)
    const isEvent = 'data' in properties && Object.keys(properties).every((key) => EVENT_FIELDS.includes(key))
    const named = references.follow(properties.event)
    const data = isEvent ? (own(references.follow(properties.data), 'contentSchema') ?? properties.data) : written
    const isFile = references.follow(data).format === 'binary'
    return {
      event: isEvent ? (named.const ?? listOf(named.enum)[0]) : undefined,
      schema: schemas.convert(data === undefined || isFile ? { type: 'string' } : data, 'response', name).written,
    }
  }
  const { oneOf, anyOf, properties } = references.follow(item)
  const kinds = properties ? [] : listOf(oneOf ?? anyOf)
  return kinds.length ? kinds.map(messageOf) : Array(EVENTS).fill(messageOf(item))
}

/** The lines of a JSON Lines response. Its schema may speak of the list, or of each line. */
export function describedLines({ schema: whole, isItem }: Media, name: string, { references, schemas }: Api): Fields[] {
  const item = !isItem && references.follow(whole).type === 'array' ? references.follow(whole).items : whole
  return Array(EVENTS).fill({ schema: schemas.convert(item, 'response', name).written })
}
