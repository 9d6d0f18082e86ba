/** What only the dev server's pages have: edits of the contracts without a reload, and the link to that server. */
import { Catalogue } from '../catalogue/catalogue.ts'
import { fromWire, type Revision, type Update } from '../runtime/packed/wire.ts'
import type { Page } from './page.ts'

export { linkToServer } from './dev-server/link.ts'

interface Hot {
  on(event: string, listener: (update: Update) => void): void
  send(event: string, data: unknown): void
}

export function followEdits(
  hot: Hot,
  page: Page,
  first: Revision,
  importAgain: () => Promise<{ revision: Revision }>,
  onChange: (contracts: unknown[]) => void,
): void {
  let revision = first
  let queue: Promise<unknown> = Promise.resolve()

  async function next({ version, keys, fresh }: Update): Promise<Revision> {
    const known = new Map(revision.keys.map((key, at) => [key, revision.contracts[at]]))
    for (const [at, entry] of (fresh ? fromWire(fresh) : []).entries()) known.set(fresh?.keys[at] as number, entry)
    if (fresh && keys.every((key) => known.has(key)))
      return { version, keys, contracts: keys.map((key) => known.get(key)) }
    return (await importAgain()).revision
  }

  async function apply(update: Update): Promise<void> {
    if (update.mended) for (const overlay of document.querySelectorAll('vite-error-overlay')) overlay.remove()
    if (update.version === revision.version) return
    revision = await next(update)
    await page.replace(Catalogue.ofLoaded(revision.contracts))
    onChange(revision.contracts)
  }

  hot.on('entente:update', (update) => {
    queue = queue
      .then(() => apply(update))
      .catch((error) => console.error('[entente] The edit could not be applied:', error))
  })
  hot.send('entente:hello', { version: revision.version })
}
