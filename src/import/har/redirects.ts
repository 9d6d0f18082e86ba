/** Redirects between addresses that are one to the mock. Kept as they were recorded, they would never end. */
import { headerOf } from '../../http/exchange.ts'
import type { Exchange } from './entry.ts'

/** The mock does not tell paths apart by their case, and lets a request add a slash at the end. */
export const routeOf = (path: string): string => path.replace(/\/+$/, '').toLowerCase()

/** Where the exchange redirects to, if the request that follows has its method, its path and its query. */
export function redirectToItself({ method, url, status, response }: Exchange): URL | undefined {
  const location = headerOf(response, 'location')
  const keepsMethod =
    [307, 308].includes(status) || (['GET', 'HEAD'].includes(method) && [301, 302, 303].includes(status))
  if (!keepsMethod || !location || !URL.canParse(location, url.href)) return undefined
  const target = new URL(location, url)
  const keepsQuery = [...url.searchParams].every(([name, value]) => target.searchParams.has(name, value))
  return keepsQuery && routeOf(target.pathname) === routeOf(url.pathname) ? target : undefined
}

/** Whether no agreement could tell the request from the one that it is redirected to. */
export function isEndless(exchange: Exchange, all: Exchange[]): boolean {
  const target = redirectToItself(exchange)
  if (!target || target.host !== exchange.url.host) return false
  return target.search === exchange.url.search || !all.some(({ url }) => url.href === target.href)
}

/** As short a `host` as tells `url` from the others, or none where the mock may answer on any. */
export function hostAmong(url: URL, others: URL[]): string | undefined {
  const elsewhere = others.filter(({ host }) => host !== url.host)
  if (!elsewhere.some(({ hostname }) => hostname === url.hostname)) return elsewhere.length ? url.hostname : undefined
  return `${url.hostname}:${url.port || (url.protocol === 'https:' ? 443 : 80)}`
}
