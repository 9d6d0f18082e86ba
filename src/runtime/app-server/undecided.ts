/** Requests that no agreement matched, and for which the app's server may have a route. They are misses only if it has none. */
import { isAsset } from '../../http/assets.ts'
import type { Incoming } from '../../http/exchange.ts'

const MOST = 100

export class Undecided {
  readonly #requests = new Map<string, Incoming>()

  add(incoming: Incoming): void {
    if (!isAsset(incoming.url)) this.#requests.set(`${incoming.method} ${incoming.url}`, incoming)
    if (this.#requests.size > MOST) this.#requests.delete(this.#requests.keys().next().value as string)
  }

  /** The request as the mock is to note it, if it was one of these. */
  take(method: string, url: string): Incoming | undefined {
    const incoming = this.#requests.get(`${method} ${url}`)
    this.#requests.delete(`${method} ${url}`)
    return incoming && { ...incoming, asset: false, bypassed: true }
  }
}
