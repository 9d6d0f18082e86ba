/**
 * The Host and Origin check of the routes that change a mock or a file. A page on another site can reach our port,
 * directly or through a name of its own that it points here.
 */
import type { IncomingMessage } from 'node:http'

export interface OriginPolicy {
  /** Whether a host name, with no port or brackets, is this server's. */
  isOwnName(name: string): boolean
  schemes: string[]
  /** Whether to refuse a request that no page has sent, such as curl's. */
  pagesOnly: boolean
}

export const hostOf = ({ headers }: IncomingMessage): string => String(headers.host ?? headers[':authority'] ?? '')

export const hostNameOf = (request: IncomingMessage): string =>
  hostOf(request)
    .toLowerCase()
    .replace(/:\d+$/, '')
    .replace(/^\[|\]$/g, '')

/** The header that shows a request to come from elsewhere, if one does. */
export function foreignHeader(request: IncomingMessage, policy: OriginPolicy): 'host' | 'origin' | undefined {
  if (!policy.isOwnName(hostNameOf(request))) return 'host'
  const { origin, 'sec-fetch-site': site = 'same-origin' } = request.headers
  const ownOrigins = policy.schemes.map((scheme) => `${scheme}://${hostOf(request)}`.toLowerCase())
  const isOwnOrigin = origin === undefined ? !policy.pagesOnly : ownOrigins.includes(origin.toLowerCase())
  const isOwnSite = site === 'same-origin' || (site === 'none' && !policy.pagesOnly)
  return isOwnOrigin && isOwnSite ? undefined : 'origin'
}
