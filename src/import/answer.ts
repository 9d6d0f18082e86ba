/** Foreign answers as responses, and as overlays on a response. */

import { createHash } from 'node:crypto'
import { posix } from 'node:path'
import { lookup, mimes } from 'mrmime'
import { isSuccess } from '../catalogue/overlay.ts'
import type { FileBody } from '../contract/types.ts'
import { BODILESS, FRAMING } from '../http/exchange.ts'
import { isJsonType, mediaType } from '../http/media-type.ts'
import { canonical, type Fields, mapFields, nestsDeeperThan } from '../values/json.ts'
import { limits } from '../values/limits.ts'
import { compile } from '../values/template/compile.ts'
import { asTemplate, holdsReserved } from '../values/template/inert.ts'
import { emptyRequest, requestScope } from '../values/template/scope.ts'
import type { Conversion } from './conversion.ts'
import { isEventStream, messagesIn } from './events.ts'
import { filled, jsonIn } from './foreign.ts'
import type { Link } from './link.ts'
import { variableName } from './names.ts'

export interface Answer {
  status?: number
  headers?: Fields
  schema?: unknown
  body?: unknown
  known?: unknown
  stream?: 'sse' | 'ndjson'
  messages?: Fields[]
  file?: Link | FileBody
  values?: Fields
  delay?: number
  fault?: 'network'
  unchecked?: boolean
}

export const JSON_TYPE = 'application/json'

/** A contract's own keys take a few of the levels that a file may have. */
const DEEPEST = limits.nesting - 10

/** Header values as data. The mock sets the length and the encoding itself. */
export function literalHeaders(headers: Fields, values: Fields): Fields {
  const kept = Object.entries(headers)
    .map(([name, value]) => [name.toLowerCase(), value] as const)
    .filter(([name]) => !FRAMING.includes(name))
  return Object.fromEntries(kept.map(([name, value]) => [name, asTemplate(value, values, variableName(name))]))
}

export interface Content {
  /** JSON as a value. */
  data?: unknown
  text?: string
  bytes?: Uint8Array
  /** The messages of a stream that no text gives. */
  messages?: Fields[]
}

/** Text that is JSON by its type becomes a value, unless that would change it. */
export function contentOf(text: string, type: string): Content {
  if (!isJsonType(type) || !text) return { text }
  const data = jsonIn(text)
  const losesDigits = /[:,[]\s*-?\d{16,}/.test(text)
  return data === undefined || typeof data === 'string' || losesDigits ? { bytes: Buffer.from(text) } : { data }
}

/** Makes responses. A body that YAML cannot hold goes to a file below `folder`. */
export class Answers {
  readonly #conversion: Conversion
  readonly #folder: string
  readonly #inPlace: boolean
  readonly #files = new Map<string, Link>()

  /** With `inPlace`, no file is written, and an answer holds its bytes itself. */
  constructor(conversion: Conversion, folder = '', inPlace = false) {
    this.#inPlace = inPlace
    this.#conversion = conversion
    this.#folder = posix.join(folder, '_files')
  }

  #file(name: string, bytes: Uint8Array, type: string): Link {
    const media = mediaType(type)
    const usual = /^image\/jpe?g$/.test(media) ? 'jpg' : media === 'text/plain' ? 'txt' : undefined
    const extension = isJsonType(media)
      ? 'json'
      : (usual ?? Object.keys(mimes).find((key) => mimes[key] === media) ?? 'bin')
    const key = extension + createHash('sha256').update(bytes).digest('hex')
    const link = this.#files.get(key) ?? this.#conversion.reserve(this.#folder, name, extension)
    this.#files.set(key, link)
    this.#conversion.files.set(link.path, bytes)
    return link
  }

  /** `rest.headers` are templates already. With `like`, `verify` holds the body to its fields and types alone. */
  make(name: string, rest: Answer, { data, text, bytes, messages }: Content, like = false): Answer {
    const headers = { ...rest.headers }
    const values = { ...rest.values }
    const made: Answer = {}
    const type = String(headers['content-type'] ?? JSON_TYPE)
    const awkward = nestsDeeperThan(data, DEEPEST) || holdsReserved(data)
    const raw = awkward ? Buffer.from(JSON.stringify(data)) : bytes
    const isStream = isEventStream(type) && isSuccess(rest.status)
    const events = isStream ? (messages ?? messagesIn(text ?? '', values)) : undefined
    if (BODILESS.includes(rest.status ?? 200)) delete headers['content-type']
    else if (events) Object.assign(made, { stream: 'sse', messages: events })
    else if (messages) Object.assign(made, { stream: 'ndjson', messages })
    else if (raw && this.#inPlace) made.file = { type, base64: Buffer.from(raw).toString('base64') }
    else if (raw) {
      const link = this.#file(name, raw, type)
      made.file = link
      if (lookup(link.path) === type) delete headers['content-type']
    } else if (text === '' && mediaType(type) === JSON_TYPE) {
      // With the default type the mock would send two quotes.
      headers['content-type'] = null
    } else {
      const body = asTemplate(text ?? data, values)
      made.body = like && body !== undefined && body !== '' ? { $is: 'like', of: body } : body
      if (mediaType(type) === JSON_TYPE) delete headers['content-type']
    }
    const { status, schema, delay, fault, unchecked } = rest
    return { status, headers: filled(headers), schema, ...made, values: filled(values), delay, fault, unchecked }
  }
}

/** Whether `check` finds the fields and types of the response's body in the overlay's. */
function keepsShape(base: Answer, other: Answer): boolean {
  if (base.body === undefined) return true
  const scope = { ...requestScope(emptyRequest(), base.values), dry: true }
  const { body = '' } = other
  const data = (body as Fields | null)?.$is === 'like' ? (body as Fields).of : body
  return !compile(base.body).check(data, [], { mode: 'shape', scope, closed: true }).length
}

/** The overlay that turns `base` into `other`. Without `fits`, bodies are compared by their shapes. */
export function overlayOn(base: Answer, other: Answer, fits?: boolean): Answer {
  if (other.fault) return { fault: other.fault }
  const status = other.status ?? 200
  const sendsBody = !BODILESS.includes(status)
  const undone = mapFields(base.headers ?? {}, (_, name): unknown => {
    if (name !== 'content-type') return null
    return other.file || !sendsBody ? undefined : JSON_TYPE
  })
  const changed = Object.entries({ ...undone, ...other.headers }).filter(
    ([name, value]) => canonical(value) !== canonical(base.headers?.[name]) || (name === 'content-type' && other.file),
  )
  const headers = Object.fromEntries(changed)
  if (base.file && !other.file && sendsBody) headers['content-type'] ??= other.headers?.['content-type']
  const generated = other.body === undefined && other.schema !== undefined
  const emptied = sendsBody && !other.file && !other.stream && !generated && other.body === undefined
  const body = emptied ? '' : other.body
  const sameStatus = status === (base.status ?? 200)
  const bothSucceed = sendsBody && isSuccess(base.status) && isSuccess(status)
  const breaks = bothSucceed && body !== undefined && !base.file && !(fits ?? keepsShape(base, other))
  return {
    status: sameStatus && !generated ? undefined : status,
    headers: filled(headers),
    schema: sameStatus && !generated ? undefined : other.schema,
    body,
    file: other.file,
    stream: other.stream === base.stream ? undefined : other.stream,
    messages: other.messages,
    values: other.values,
    delay: other.delay === base.delay ? undefined : (other.delay ?? 0),
    unchecked: breaks || !!other.stream || other.unchecked || undefined,
  }
}

/** The keys of an agreement that gives these answers in turn. Its response is the first that succeeds. */
export function inTurn(answers: Answer[], cycle = false): Fields {
  const texts = answers.map(canonical)
  while (!cycle && texts.length > 1 && texts.at(-1) === texts.at(-2)) texts.pop()
  const steps = answers.slice(0, texts.length)
  const answered = steps.filter(({ fault }) => !fault)
  const response = answered.find(({ status }) => isSuccess(status)) ?? answered[0] ?? steps[0] ?? {}
  if (steps.length < 2) return { response }
  const own = canonical(response)
  const sequence = steps.map((step, at) => (texts[at] === own ? {} : overlayOn(response, step)))
  return { response, sequence, repeat: cycle ? 'cycle' : undefined }
}
