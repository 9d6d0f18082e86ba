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
    await take(await next(update))
  }

  async function take(newer: Revision): Promise<void> {
    await newer.imported
    revision = newer
    await page.replace(Catalogue.ofLoaded(revision.contracts))
    onChange(revision.contracts)
  }

  /** Vite may have been quicker than the loader, so the server is asked whether this is its latest. */
  async function takeFromVite(newer: Revision): Promise<void> {
    if ((await newer.imported) === false) return
    await take(newer)
    hot.send('entente:hello', { version: revision.version })
  }

  const enqueue = (work: () => Promise<void>): void => {
    queue = queue.then(work).catch((error) => console.error('[entente] The edit could not be applied:', error))
  }
  hot.on('entente:update', (update) => enqueue(() => apply(update)))
  addEventListener('entente:revision', (event) => enqueue(() => takeFromVite((event as CustomEvent<Revision>).detail)))
  hot.send('entente:hello', { version: revision.version })
}
