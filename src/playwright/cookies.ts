import type { BrowserContext } from '@playwright/test'
import { isAcceptable, readSetCookie } from '../http/cookies.ts'
import type { Reply } from '../http/exchange.ts'

/** The browser keeps the cookies. This knows which of them the mock set, so that `reset` can take them back. */
export class MockCookies {
  readonly #context: BrowserContext
  readonly #names = new Set<string>()
  /** `reset` cannot wait for the browser, so a request may still carry these. */
  readonly #revoked = new Set<string>()
  #clearing?: Promise<unknown>

  constructor(context: BrowserContext) {
    this.#context = context
  }

  /** Notes a reply's cookies. Those of a reply that the browser never sees are set from here. */
  async note({ headers }: Reply, url: URL, unseen: boolean): Promise<void> {
    for (const [header, text] of headers) {
      if (header !== 'set-cookie') continue
      const read = readSetCookie(text, url)
      if (!isAcceptable(read, url)) continue
      const { host, expires, ...cookie } = read
      this.#names.add(cookie.name)
      this.#revoked.delete(cookie.name)
      if (unseen) await this.#context.addCookies([{ ...cookie, domain: host, expires: expires ? expires / 1000 : -1 }])
    }
  }

  /** The Cookie header of a request that the browser sent with `header`. */
  async sent(header = ''): Promise<string> {
    await this.#clearing
    return header
      .split('; ')
      .filter((pair) => !this.#revoked.has(pair.split('=', 1)[0] as string))
      .join('; ')
  }

  async headerFor(url: URL): Promise<string> {
    return (await this.#context.cookies(url.href)).map(({ name, value }) => `${name}=${value}`).join('; ')
  }

  reset(): void {
    const names = [...this.#names]
    this.#names.clear()
    for (const name of names) this.#revoked.add(name)
    const clear = async (): Promise<void> => {
      for (const name of names) await this.#context.clearCookies({ name })
      // Once the page has caught up, a cookie of that name is one that the test or the app has set since.
      setTimeout(() => names.map((name) => this.#revoked.delete(name)), 1000).unref()
    }
    this.#clearing = Promise.all([this.#clearing, clear()]).catch(() => {})
  }
}
