/** Parses a request into what contracts see of it. */

import { parseCookie } from 'cookie'
import type { Difference } from '../values/difference.ts'
import { LimitError, limits } from '../values/limits.ts'
import type { MockRequest } from '../values/template/scope.ts'
import { messageOf } from '../values/thrown.ts'
import { decompress } from './decompress.ts'
import { type Incoming, TOO_LARGE } from './exchange.ts'
import { parseForm } from './form.ts'
import { readJson } from './json-body.ts'
import { decodeText, isFormType, isJsonType } from './media-type.ts'
import { parseQuery } from './query.ts'

export interface ParsedRequest {
  request: MockRequest
  /** Undefined when any host will do. */
  url?: URL
  /** The request opens a WebSocket. */
  socket?: boolean
  /** Why the body could not be read. */
  malformed?: Difference
  /** The body is past the limit, as it was sent or once it is decompressed. */
  oversized?: boolean
}

/** Whether the body's values came as text. */
export const hasFormBody = ({ headers }: MockRequest): boolean => isFormType(headers['content-type'])

export function parseHead({ method, url: href, headers, parsedBody, anyHost, socket }: Incoming): ParsedRequest {
  const url = new URL(href)
  const request: MockRequest = {
    method: method.toUpperCase(),
    url: href,
    path: url.pathname,
    params: {},
    query: parseQuery(url.search),
    headers,
    cookies: headers.cookie ? ({ ...parseCookie(headers.cookie) } as Record<string, string>) : {},
    body: parsedBody,
  }
  return { request, url: anyHost ? undefined : url, socket }
}

export async function readBody(parsed: ParsedRequest, sent: NonNullable<Incoming['body']>): Promise<void> {
  const refuse = (expected: string, actual: string): void => {
    parsed.malformed = { field: 'body', expected, actual }
  }
  const { 'content-type': type = '', 'content-encoding': encoding } = parsed.request.headers
  // What cannot be decompressed is read as it is, since an agreement may not care for the body.
  const bytes = encoding ? await decompress(sent, encoding).catch(() => sent) : sent
  parsed.oversized = bytes === TOO_LARGE
  if (bytes === TOO_LARGE) return refuse(`at most ${limits.requestBytes / 2 ** 20} MB`, 'more')
  parsed.request.bytes = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length)
  try {
    if (isFormType(type)) parsed.request.body = await parseForm(bytes, type)
    else parsed.request.body = isJsonType(type) ? readJson(bytes, type) : decodeText(bytes, type)
  } catch (error) {
    if (error instanceof LimitError) return refuse(error.message, 'more')
    parsed.request.body = new TextDecoder().decode(bytes.subarray(0, 10_000))
    const why = encoding && bytes === sent ? `its Content-Encoding ${encoding} cannot be undone` : messageOf(error)
    refuse(isJsonType(type) ? 'valid JSON' : `valid ${type.split(';')[0]}`, `a malformed body (${why})`)
  }
}
