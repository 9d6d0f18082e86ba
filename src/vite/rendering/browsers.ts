/** The browsers that the dev server knows. One that it has forgotten tells it everything again with its next page. */
import type { Catalogue } from '../../catalogue/catalogue.ts'
import type { MockOptions } from '../../mock/types.ts'
import { Browser } from './browser.ts'

const MOST_BROWSERS = 50

export class Browsers {
  /** The one that has been quiet for longest comes first. */
  readonly #known = new Map<string, Browser>()
  readonly #catalogue: () => Promise<Catalogue>
  readonly #options: MockOptions
  readonly #onNews: () => void

  constructor(catalogue: () => Promise<Catalogue>, options: MockOptions, onNews: () => void) {
    this.#catalogue = catalogue
    this.#options = options
    this.#onNews = onNews
  }

  /** Clients with no id, such as curl, share one. */
  async get(id = ''): Promise<Browser> {
    const catalogue = await this.#catalogue()
    const browser = this.#known.get(id) ?? new Browser(catalogue, this.#options, id ? this.#onNews : () => {})
    if (browser.session.catalogue !== catalogue) browser.session.replace(catalogue)
    this.#known.delete(id)
    this.#known.set(id, browser)
    for (const [oldest, { session }] of this.#known) {
      if (this.#known.size <= MOST_BROWSERS) break
      session.pending.cancel()
      this.#known.delete(oldest)
    }
    return browser
  }

  /** For one request, whose choices must reach no other. */
  async passing(): Promise<Browser> {
    return new Browser(await this.#catalogue(), this.#options, () => {})
  }
}
