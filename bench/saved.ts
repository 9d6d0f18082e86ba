/** What a large written store costs the requests to another store, in a page that saves both. */
import { atMost, check, interleaved, type Row } from './measure.ts'
import { inChromium, type Site, withSites } from './sites.ts'

const files = {
  'contracts/all.json': ['large', 'small'].map((name) => ({ resource: { name, count: 0, fields: { n: 'integer' } } })),
}

async function fill({ page }: Site, count: number): Promise<void> {
  await page.evaluate(`for (let n = 0; n < ${count}; n++) entente.store('large').add({ n })
    fetch('/small')`)
  await page.reload()
  check(await page.evaluate(`fetch('/large/${count}').then(({ status }) => status)`), 200)
}

const writeAndRead =
  ({ page }: Site) =>
  (): Promise<number> =>
    page.evaluate(`(async () => {
    const start = performance.now()
    for (let n = 0; n < 10; n++) {
      const { id } = await (await fetch('/small', { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"n":1}' })).json()
      if (!(await fetch('/small/' + id)).ok) throw new Error('The record is missing.')
    }
    return (performance.now() - start) / 10
  })()`)

export const savedRows = (): Promise<Row[]> =>
  inChromium((browser) =>
    withSites(browser, async (open) => {
      const sites = { few: await open(files, {}), many: await open(files, {}) }
      await fill(sites.few, 10)
      await fill(sites.many, 100_000)
      const { few, many } = await interleaved(11, { few: writeAndRead(sites.few), many: writeAndRead(sites.many) })
      return [atMost('A write and a read in a page, beside 100,000 written records', many, 'beside 10', few, 1.5)]
    }),
  )
