/** What a server does to any answer on its way out: it gives the length, serves a range, and drops the body for HEAD. */
import type { MockRequest } from '../values/template/scope.ts'
import { BODILESS, headerOf, type Reply } from './exchange.ts'
import { cancelStream, isStream } from './stream.ts'

type Asked = Pick<MockRequest, 'method' | 'headers'>

const bytesIn = (body: string | Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> =>
  typeof body === 'string' ? new TextEncoder().encode(body) : body

const lengthOf = (body: string | Uint8Array<ArrayBuffer>): number =>
  (typeof body === 'string' && !/[^\0-\x7f]/.test(body) ? body : bytesIn(body)).length

/** Bytes can be asked for in parts unless `Accept-Ranges` says otherwise, and text only if it says so. */
function takesRange(reply: Reply, { method, headers }: Asked): boolean {
  const unit = headerOf(reply, 'accept-ranges') ?? (typeof reply.body === 'string' ? 'none' : 'bytes')
  const version = headers['if-range']
  const isCurrent = !version || [headerOf(reply, 'etag'), headerOf(reply, 'last-modified')].includes(version)
  return method === 'GET' && reply.status === 200 && unit === 'bytes' && isCurrent && !headerOf(reply, 'content-range')
}

/**
 * RFC 9110, section 14. It lets a server ignore several ranges, as this does. range-parser is not used, since it
 * refuses a suffix that is longer than the body.
 */
function partOf(reply: Reply, bytes: Uint8Array<ArrayBuffer>, range: string): Reply {
  const [, from, to] = /^bytes=(\d*)-(\d*)$/i.exec(range) ?? []
  const size = bytes.length
  if (!size || !(from || to) || (from && to && Number(from) > Number(to))) return reply
  const start = from ? Number(from) : Math.max(0, size - Number(to))
  const end = from && to ? Math.min(size, Number(to) + 1) : size
  const fits = start < end
  return {
    status: fits ? 206 : 416,
    headers: [...reply.headers, ['content-range', `bytes ${fits ? `${start}-${end - 1}` : '*'}/${size}`]],
    body: bytes.subarray(start, end),
  }
}

export function delivered(whole: Reply, asked: Asked): Reply {
  if (whole.body === null || BODILESS.includes(whole.status)) return whole
  const isHead = asked.method === 'HEAD'
  if (isStream(whole.body)) {
    if (isHead) cancelStream(whole.body)
    return isHead ? { ...whole, body: null } : whole
  }
  const { range } = asked.headers
  const reply = range && takesRange(whole, asked) ? partOf(whole, bytesIn(whole.body), range) : whole
  const headers: Reply['headers'] = headerOf(reply, 'content-length')
    ? reply.headers
    : [...reply.headers, ['content-length', String(lengthOf(reply.body as typeof whole.body))]]
  return { ...reply, headers, body: isHead ? null : reply.body }
}
