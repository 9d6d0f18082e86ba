/** A real stream or socket while it is being verified: the messages that have come, and a way to wait for the next. */
import { createParser } from 'eventsource-parser'
import type { StreamKind } from '../../http/framing.ts'

export interface Heard {
  text: string
  event?: string
}

/** Gives the function that takes a stream's text as it comes. Call it with nothing at the end. */
export function splitter(kind: StreamKind, hear: (message: Heard) => void): (text?: string) => void {
  if (kind === 'sse') {
    const parser = createParser({ onEvent: ({ event, data }) => hear({ event, text: data }) })
    return (text) => parser.feed(text ?? '')
  }
  let rest = ''
  return (text) => {
    const lines = kind === 'ndjson' ? (rest + (text ?? '\n')).split(/\r?\n/) : [text ?? '', '']
    rest = lines.pop() as string
    for (const line of lines) if (line.trim()) hear({ text: line })
  }
}

/** How a stream ended. `code` is a WebSocket's. */
export interface Ending {
  how: 'closed' | 'lost' | 'timed out'
  code?: number
}

/** A backend that floods has shown its shapes by then. */
const MOST_WAITING = 10_000

export class Conversation {
  ending?: Ending
  readonly send: (text: string) => void
  readonly close: () => void
  readonly #waiting: Heard[] = []
  #wake?: () => void

  constructor(close: () => void, send: (text: string) => void = () => {}) {
    this.close = close
    this.send = send
  }

  hear(message: Heard): void {
    if (this.#waiting.length < MOST_WAITING) this.#waiting.push(message)
    this.#wake?.()
  }

  end(ending: Ending): void {
    this.ending ??= ending
    this.#wake?.()
  }

  /** Undefined once it has ended and every message has been read. */
  async next(): Promise<Heard | undefined> {
    while (!this.#waiting.length && !this.ending) await new Promise<void>((resolve) => (this.#wake = resolve))
    return this.#waiting.shift()
  }
}

/** For a stream that has been read to its end already. */
export function finished(kind: StreamKind, text: string): Conversation {
  const conversation = new Conversation(() => {})
  const feed = splitter(kind, (message) => conversation.hear(message))
  feed(text)
  feed()
  conversation.end({ how: 'closed' })
  return conversation
}
