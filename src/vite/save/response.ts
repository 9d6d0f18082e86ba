/** A recorded answer as the response of a contract, in which none of its text is read as template. */
import { BODILESS } from '../../http/exchange.ts'
import { isJsonType } from '../../http/media-type.ts'
import { type Fields, listOf, stringify } from '../../values/json.ts'
import { asTemplate, holdsReserved } from '../../values/template/inert.ts'
import { type Credentials, maskedPlaces } from './credentials.ts'
import type { Exchange } from './request.ts'

/** The headers that an app reads. The others describe the server, the connection or the session. */
const KEPT_HEADERS =
  /^(location|link|retry-after|content-disposition|content-range|x-total(-\w+)?|x-(next-|per-)?page)$/

export interface SavedResponse {
  response: Fields
  /** The places of the credentials that were replaced. */
  redacted: string[]
  notes: string[]
}

export function responseOf({ request, response: real, typed }: Exchange, credentials: Credentials): SavedResponse {
  const { status, headers: all } = real
  const type = all['content-type'] ?? 'text/plain'
  const values: Fields = {}
  const inert = (value: unknown): unknown => asTemplate(value, values, 'literal')
  const given = {
    headers: Object.fromEntries(Object.entries(all).filter(([name]) => KEPT_HEADERS.test(name))),
    body: BODILESS.includes(status) ? undefined : real.body,
  }
  const [headers, body] = [credentials.data(given.headers, typed) as Fields, credentials.data(given.body, typed)]
  const saved: SavedResponse = {
    response: { status },
    redacted: maskedPlaces(given, { headers, body }, ['response']),
    notes: [],
  }
  const { response } = saved
  const isStream =
    typed && status === 200 && /^text\/event-stream/.test(request.headers.accept ?? '') && !holdsReserved(body)
  if (typeof body === 'string' && !isStream && !(body && isJsonType(type)))
    headers['content-type'] = body ? type : 'text/plain'
  if (Object.keys(headers).length) response.headers = inert(headers)
  // It stays open, since an EventSource connects again when its stream ends.
  if (isStream)
    Object.assign(response, {
      stream: 'sse',
      messages: listOf(body).map((data) => ({ data: inert(data) })),
      end: 'never',
    })
  else if (holdsReserved(body)) {
    response.file = { type, base64: Buffer.from(stringify(body)).toString('base64') }
    saved.notes.push('The body holds keys that a contract would read as template, such as $is, so it is kept as bytes.')
  } else if (body !== undefined) response.body = inert(body)
  if (Object.keys(values).length) response.values = values
  return saved
}
