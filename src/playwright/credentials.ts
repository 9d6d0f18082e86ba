/** Puts the token of the user whom `mock.signIn` has chosen where the app in a browser context looks for it. */
import type { BrowserContext } from '@playwright/test'
import type { Credentials } from '../mock/sign-in.ts'

let latest = 0

/** The script runs in each new page, but only once for an origin, so that the app's own sign-out holds. */
const storageScript = (storage: Credentials['storage'], turn: number): string => `try {
  if (Number(localStorage.getItem('entente:chosen')) < ${turn}) {
    localStorage.setItem('entente:chosen', ${turn})
    for (const [key, token] of ${JSON.stringify(Object.entries(storage))}) token ? localStorage.setItem(key, token) : localStorage.removeItem(key)
  }
} catch {}`

export class SharedCredentials {
  readonly #context: BrowserContext
  #cookies: Credentials['cookies'] = {}
  /** The origins that have those cookies. */
  #origins = new Set<string>()
  #queue: Promise<unknown> = Promise.resolve()

  constructor(context: BrowserContext) {
    this.#context = context
  }

  /** Nothing waits for the storage, since a page takes no script while its navigation is waiting for our route. */
  set({ cookies, storage }: Credentials): void {
    this.#cookies = cookies
    this.#origins = new Set()
    if (!Object.keys(storage).length) return
    latest = Math.max(latest + 1, Date.now())
    const script = storageScript(storage, latest)
    this.#context.addInitScript(script).catch(() => {})
    for (const page of this.#context.pages()) page.evaluate(script).catch(() => {})
  }

  /** Settles when these origins have the cookies. */
  reach(origins: Iterable<string>): Promise<unknown> {
    for (const url of [...origins].filter((origin) => !this.#origins.has(origin))) {
      this.#origins.add(url)
      for (const [name, value] of Object.entries(this.#cookies))
        this.#queue = this.#queue
          .then(() => (value ? this.#context.addCookies([{ name, value, url }]) : this.#context.clearCookies({ name })))
          .catch(() => {})
    }
    return this.#queue
  }
}
