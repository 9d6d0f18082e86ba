/** Any open page can send requests to the dev server. Only its own may use our routes. */

import type { IncomingMessage } from 'node:http'
import { isIP } from 'node:net'
import type { ServerOptions } from 'vite'
import { TOO_LARGE } from '../http/exchange.ts'
import { readJson } from '../http/json-body.ts'
import { peekBody } from '../runtime/server/http.ts'
import { foreignHeader, hostNameOf } from '../runtime/server/own-origin.ts'
import { type Fields, isFields } from '../values/json.ts'
import { LimitError } from '../values/limits.ts'
import { messageOf } from '../values/thrown.ts'

/** A refusal with its HTTP status. The panel shows its message. */
export class HttpError extends Error {
  readonly status: number

  constructor(status: number, message: string) {
    super(message)
    this.status = status
  }
}

export function requireOwnPage(request: IncomingMessage, { allowedHosts, host }: ServerOptions): void {
  if (request.method !== 'POST') throw new HttpError(405, 'This route takes only POST.')
  // Vite's `allowedHosts: true` names no host, and is not enough for a write.
  const listed = ['.localhost', host, allowedHosts].flat().filter((one) => typeof one === 'string')
  const isOwnName = (name: string): boolean =>
    isIP(name) > 0 || listed.some((one) => (one[0] === '.' ? `.${name}`.endsWith(one) : one === name))
  const foreign = foreignHeader(request, { isOwnName, schemes: ['http', 'https'], pagesOnly: true })
  if (foreign === 'host') {
    const remedy = "To allow it, list it in Vite's server.allowedHosts."
    throw new HttpError(403, `The host "${hostNameOf(request)}" is not this server's. ${remedy}`)
  }
  if (foreign) throw new HttpError(403, 'The dev server takes this only from its own pages.')
  if (!/^application\/json\s*(;|$)/i.test(request.headers['content-type'] ?? ''))
    throw new HttpError(415, 'Send application/json.')
}

export async function readFields(request: IncomingMessage): Promise<Fields> {
  const bytes = await peekBody(request)
  if (bytes === TOO_LARGE) throw new HttpError(413, 'This is too large to save.')
  let body: unknown
  try {
    body = readJson(bytes ?? '')
  } catch (error) {
    const fault = error instanceof LimitError ? 'may have' : 'is not valid JSON:'
    throw new HttpError(400, `The body ${fault} ${messageOf(error)}`)
  }
  if (!isFields(body)) throw new HttpError(400, 'Send an object.')
  return body
}
