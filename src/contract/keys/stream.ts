/** The keys that make a response a stream of messages, or a WebSocket. */
import { isFields } from '../../values/json.ts'
import { delayOf } from '../scalars.ts'
import { type Key, ref, SCHEMA, type Section, TEMPLATE, TEXT } from './section.ts'

const oneOf = (about: string, ...words: string[]): Key => ({
  about,
  schema: { enum: words },
  rule: [(value) => words.includes(value as string), `one of ${words.join(', ')}`],
})

const pause = (about: string): Key => ({
  about: `${about} Milliseconds, a text such as 2s, or a range such as [20, 80].`,
  schema: { anyOf: [ref('duration'), { type: 'array', items: ref('duration'), minItems: 1, maxItems: 2 }] },
  rule: [(value) => value !== 'forever' && delayOf(value) !== undefined, 'milliseconds, a time such as 2s, or a range'],
})

const messages = (about: string): Key => ({
  about,
  schema: { type: 'array', items: { anyOf: [{ type: ['string', 'number', 'boolean'] }, ref('message')] } },
  rule: [Array.isArray, 'a list such as [{ data: Hello }]'],
  holds: 'message',
})

export const STREAM_KEYS: Section['keys'] = {
  stream: oneOf('Sends "messages" one by one, in place of a body.', 'sse', 'ndjson', 'text', 'websocket'),
  messages: messages('What the stream sends, in order.'),
  every: pause('The pause before each message that has no "delay".'),
  end: oneOf(
    'What follows the last message. By default close, and for a WebSocket never.',
    'close',
    'never',
    'repeat',
    'break',
  ),
  replies: {
    about: 'What a WebSocket answers to the messages that it gets. The first that matches counts.',
    schema: { type: 'array', items: ref('reply') },
    rule: [(value) => Array.isArray(value) && value.every(isFields), 'a list of { on, messages }'],
    holds: 'reply',
  },
}

/** Whether a close code is among those that a server may send. */
const isCloseCode = (code: unknown): boolean => /^(100[0-37-9]|101[0-4]|[34]\d{3})$/.test(String(code))

export const message: Section = {
  keys: {
    data: { about: 'Text is sent as it is, and anything else as JSON.', ...TEMPLATE },
    schema: { about: 'The JSON Schema of "data". With no "data", that is generated from it.', ...SCHEMA },
    event: { about: 'The name of a server-sent event.', ...TEXT },
    id: { about: 'The id of a server-sent event, after which a client may resume.', ...TEMPLATE },
    retry: {
      about: 'How many milliseconds an EventSource waits before it reconnects.',
      schema: { type: 'integer', minimum: 0 },
      rule: [(value) => /^\d+$/.test(String(value)), 'a whole number of milliseconds'],
    },
    delay: pause('The pause before it.'),
    close: {
      about: 'Closes the stream. For a WebSocket, this is the close code.',
      schema: { type: 'integer', minimum: 1000, maximum: 4999 },
      rule: [isCloseCode, 'a close code that a server may send, such as 1000, 1011 or one from 3000 to 4999'],
    },
    reason: {
      about: 'The reason that goes with "close".',
      schema: { type: 'string' },
      rule: [(value) => new TextEncoder().encode(String(value)).length <= 123, 'text of at most 123 bytes'],
    },
  },
}

export const reply: Section = {
  keys: {
    on: { about: "Matched as a request's body is. With none, any message matches.", ...TEMPLATE },
    messages: messages('What is sent in answer.'),
  },
}
