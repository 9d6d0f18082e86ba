const GRACE_MS = 1000

/**
 * A worker does not pass an abort on. This pairs the page's requests with the worker's by method and URL.
 * Equal requests cannot be told apart, so their answers are given up only once the app waits for none.
 */
export class InFlight {
  readonly #lines = new Map<string, { live: number; controller: AbortController }>()

  /** Call the result when the request has ended. */
  begin(method: string, url: string): (aborted: boolean) => void {
    const key = keyOf(method, url)
    const known = this.#lines.get(key)
    const line = known?.live ? known : { live: 0, controller: new AbortController() }
    this.#lines.set(key, line)
    line.live++
    return (aborted) => {
      if (--line.live) return
      const forget = (): unknown => this.#lines.get(key) === line && this.#lines.delete(key)
      if (!aborted) return void forget()
      line.controller.abort()
      // The worker's message about this request may still be on its way.
      setTimeout(forget, GRACE_MS)
    }
  }

  signal(method: string, url: string): AbortSignal | undefined {
    return this.#lines.get(keyOf(method, url))?.controller.signal
  }
}

const keyOf = (method: string, url: string): string => `${method.toUpperCase()} ${url.split('#', 1)[0]}`
