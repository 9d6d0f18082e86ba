/** Any open page can send requests to the dev server. Only its own may use the panel's routes. */
import type { IncomingMessage } from 'node:http'
import { isIP } from 'node:net'
import type { ServerOptions } from 'vite'

/** A refusal with its HTTP status. The panel shows its message. */
export class Denial extends Error {
  readonly status: number

  constructor(status: number, message: string) {
    super(message)
    this.status = status
  }
}

export const hostOf = ({ headers }: IncomingMessage): string =>
  String(headers.host ?? headers[':authority'] ?? '').toLowerCase()

/** Another site can point a name of its own here, so Vite's `allowedHosts: true` is not enough for a write. */
function isOwnName(name: string, { allowedHosts, host }: ServerOptions): boolean {
  const listed = [
    '.localhost',
    ...(typeof host === 'string' ? [host] : []),
    ...(Array.isArray(allowedHosts) ? allowedHosts : []),
  ]
  const covers = (one: string): boolean => (one[0] === '.' ? `.${name}`.endsWith(one) : one === name)
  return isIP(name.replace(/^\[|\]$/g, '')) > 0 || listed.some(covers)
}

export function requireOwnPage(request: IncomingMessage, options: ServerOptions): void {
  const { origin, 'sec-fetch-site': site = 'same-origin', 'content-type': type = '' } = request.headers
  const host = hostOf(request)
  const name = host.replace(/:\d+$/, '')
  if (request.method !== 'POST') throw new Denial(405, 'This route takes only POST.')
  if (!isOwnName(name, options))
    throw new Denial(
      403,
      `The host "${name}" is not this server's. To allow it, list it in Vite's server.allowedHosts.`,
    )
  if (site !== 'same-origin' || (origin !== `http://${host}` && origin !== `https://${host}`))
    throw new Denial(403, 'The dev server takes this only from its own pages.')
  if (!/^application\/json\s*(;|$)/i.test(type)) throw new Denial(415, 'Send application/json.')
}
