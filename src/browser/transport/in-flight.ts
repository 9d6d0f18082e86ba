/**
 * A worker does not pass an abort on, so the page keeps track of its own requests. Equal requests cannot be told
 * apart, so their answers are given up only once the app waits for none.
 */
import type { Gate } from '../../runtime/page/gate.ts'
import { requestKey } from './messages.ts'

const GRACE_MS = 1000

/** The requests with one `requestKey`. */
interface Group {
  waiting: number
  /** Fires when the app has given up the last that had no answer yet. */
  all: AbortController
  /** Fires when the app aborts any of them, be it while it reads the body. */
  any: AbortController
  /** Fires when one of them ends in a network error. */
  lost: AbortController
}

export class InFlight {
  readonly #groups = new Map<string, Group>()

  /** Follows the page's fetch and XHR from now on. */
  constructor(gate: Gate) {
    gate.fetch = async (input, init) => {
      const given = input instanceof Request ? input : undefined
      const signal = init?.signal === undefined ? given?.signal : init.signal
      const url = given?.url ?? String(input)
      const href = URL.canParse(url, document.baseURI) ? new URL(url, document.baseURI).href : url
      const key = requestKey(init?.method ?? given?.method ?? 'GET', href)
      const group = this.#begin(key)
      signal?.addEventListener('abort', () => group.any.abort(), { signal: AbortSignal.timeout(60_000) })
      try {
        return await gate.networkFetch(input, init)
      } catch (error) {
        if (!signal?.aborted) group.lost.abort()
        throw error
      } finally {
        this.#end(key, group, !!signal?.aborted)
      }
    }
    gate.send = (sent) => {
      const key = requestKey(sent.method, sent.url)
      const group = this.#begin(key)
      sent.xhr.addEventListener('error', () => group.lost.abort(), { once: true })
      sent.xhr.addEventListener('loadend', () => this.#end(key, group, sent.xhr.status === 0), { once: true })
      sent.release()
    }
  }

  #begin(key: string): Group {
    const known = this.#groups.get(key)
    const group = known?.waiting
      ? known
      : { waiting: 0, all: new AbortController(), any: new AbortController(), lost: new AbortController() }
    this.#groups.set(key, group)
    group.waiting++
    return group
  }

  #end(key: string, group: Group, aborted: boolean): void {
    if (aborted) group.any.abort()
    if (--group.waiting) return
    const forget = (): unknown => this.#groups.get(key) === group && this.#groups.delete(key)
    if (!aborted) return void forget()
    group.all.abort()
    // The worker's message about this request may still be on its way.
    setTimeout(forget, GRACE_MS)
  }

  /** Empty for a request that the page's scripts did not send, such as an image's. */
  signals(key: string): Partial<Record<'all' | 'any' | 'lost', AbortSignal>> {
    const group = this.#groups.get(key)
    return { all: group?.all.signal, any: group?.any.signal, lost: group?.lost.signal }
  }
}
