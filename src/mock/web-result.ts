/** Reads the platform's own objects in what a function returns: a Response, Headers, and any body that a Response takes. */

import { decompress, decompressing } from '../http/decompress.ts'
import { type Reply, TOO_LARGE } from '../http/exchange.ts'
import { jsonIn } from '../http/json-body.ts'
import { decodeText, isJsonType } from '../http/media-type.ts'
import { type ByteStream, isStream, wholeOrStream } from '../http/stream.ts'
import { type Fields, isFields, lowerKeys } from '../values/json.ts'
import { classOf } from '../values/uncarried.ts'

/** A DOM for tests brings classes of its own, so `instanceof` will not do. */
export const isResponse = (value: unknown): value is Response =>
  typeof (value as Response | undefined)?.arrayBuffer === 'function' && 'status' in (value as Response)

export interface WebResult {
  /** With the keys of a response. */
  result: unknown
  /** JSON as a Response had it, beside its value in the body. */
  verbatim?: string
  encoded?: Reply['encoded']
  statusText?: string
}

/** Headers, a Map or a list of pairs. A name that comes twice gives a list. */
function headersOf(given: unknown): unknown {
  if (typeof given !== 'object' || !given || !(Symbol.iterator in given)) return given
  const headers = new Map<string, unknown[]>()
  for (const [name, value] of given as Iterable<[string, unknown]>) {
    const key = String(name).toLowerCase()
    headers.set(key, [...(headers.get(key) ?? []), value])
  }
  // happy-dom's Headers would join them.
  if (headers.has('set-cookie') && 'getSetCookie' in given) headers.set('set-cookie', (given as Headers).getSetCookie())
  return Object.fromEntries([...headers].map(([name, values]) => [name, values.length > 1 ? values : values[0]]))
}

function verbatimJson(bytes: unknown, type: string): { verbatim: string; value: unknown } | undefined {
  if (!isJsonType(type) || !ArrayBuffer.isView(bytes) || /charset=(?!"?utf-8)/i.test(type)) return undefined
  // A test may want malformed JSON.
  const value = jsonIn(bytes as Uint8Array, type)
  return value === undefined ? undefined : { verbatim: decodeText(bytes as Uint8Array, type), value }
}

/** A Response that is made from a fetched one names a Content-Encoding that fetch has undone already. */
async function bodyOf(response: Response): Promise<{ body: Uint8Array | ByteStream; encoded?: Reply['encoded'] }> {
  const given = response.body ? await wholeOrStream(response.body) : new Uint8Array()
  const coding = response.headers.get('content-encoding')
  if (!coding) return { body: given }
  if (isStream(given)) return { body: given === response.body && !response.url ? decompressing(given, coding) : given }
  const body = await decompress(given, coding).catch(() => TOO_LARGE)
  return typeof body === 'string' ? { body: given } : { body, encoded: { coding, bytes: given } }
}

async function fromResponse(response: Response): Promise<WebResult> {
  if (response.type === 'error') return { result: { fault: 'network' } }
  const { status, statusText } = response
  const headers = { 'content-type': null, ...(headersOf(response.headers) as Fields) }
  const { body, encoded } = await bodyOf(response)
  const json = verbatimJson(body, response.headers.get('content-type') ?? '')
  return { result: { status, headers, body: json ? json.value : body }, verbatim: json?.verbatim, encoded, statusText }
}

/** A body's bytes, and the type that it has when the headers name none. */
async function contentOf(body: unknown): Promise<[body: Uint8Array, type: string | null] | undefined> {
  if (!/^(Blob|File|ArrayBuffer|FormData|URLSearchParams)$/.test(classOf(body))) return undefined
  const isBlob = typeof (body as Blob).arrayBuffer === 'function'
  const source = isBlob ? (body as Blob) : new Response(body as FormData)
  return [
    new Uint8Array(await source.arrayBuffer()),
    'headers' in source ? source.headers.get('content-type') : source.type,
  ]
}

export async function readWebResult(returned: unknown): Promise<WebResult> {
  if (isResponse(returned)) return fromResponse(returned)
  if (!isFields(returned)) return { result: returned }
  const headers = headersOf(returned.headers)
  const [body, type] = (await contentOf(returned.body)) ?? []
  if (!body) return { result: headers ? { ...returned, headers } : returned }
  const own = lowerKeys(isFields(headers) ? headers : {})
  // Only the type that the form was written with has its boundary.
  const fixed = classOf(returned.body) === 'FormData' && { 'content-type': type }
  return {
    result: { ...returned, body, headers: { 'content-type': type || 'application/octet-stream', ...own, ...fixed } },
  }
}
