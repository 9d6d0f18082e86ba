/** Server-sent events, as the `messages` of a stream. */
import { createParser } from 'eventsource-parser'
import { mediaType } from '../http/media-type.ts'
import type { Fields } from '../values/json.ts'
import { asTemplate, holdsReserved } from '../values/template/inert.ts'
import { jsonIn } from './foreign.ts'

export const isEventStream = (type: string): boolean => mediaType(type) === 'text/event-stream'

/** The events in a text. `values` takes what would otherwise be read as a placeholder. */
export function messagesIn(text: string, values: Fields): Fields[] {
  const messages: Fields[] = []
  const parser = createParser({
    onEvent({ event, id, data: sent }) {
      const parsed = jsonIn(sent)
      // It stays text unless it would be written back the same.
      const isData = typeof parsed === 'object' && !!parsed && !holdsReserved(parsed) && !/\d{16}/.test(sent)
      messages.push(asTemplate({ event, id, data: isData ? parsed : sent }, values) as Fields)
    },
  })
  // An example often lacks the empty line that ends its last event.
  parser.feed(`${text}\n\n`)
  return messages
}
