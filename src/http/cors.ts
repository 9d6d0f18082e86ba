/** The headers with which a mock on another origin lets a page call it. */
import type { Reply } from './exchange.ts'

type Headers = Record<string, string | string[] | undefined>

export const isPreflight = (method: string | undefined, headers: Headers): boolean =>
  method === 'OPTIONS' && 'access-control-request-method' in headers

/** Lets the origin that asks send anything, cookies too, and read the headers that are `exposed`. */
export function corsHeaders(asked: Headers, exposed: string[] = []): Reply['headers'] {
  const all = {
    'access-control-allow-origin': asked.origin ?? '*',
    'access-control-allow-credentials': asked.origin && 'true',
    'access-control-allow-methods': asked['access-control-request-method'],
    'access-control-allow-headers': asked['access-control-request-headers'],
    'access-control-expose-headers': [...new Set(exposed)]
      .filter((name) => !name.startsWith('access-control-'))
      .join(', '),
  }
  return Object.entries(all).flatMap(([name, value]): Reply['headers'] => (value ? [[name, String(value)]] : []))
}
