/** What a released version saved in the browser opens whole. The fixture was recorded from that version. */
import { readFileSync } from 'node:fs'
import { launcherOf, panelOf } from './panel/steps.ts'
import { consoleOf, expect, fetchIn, test } from './support/app.ts'

const read = (name, release = '0.1.0') =>
  readFileSync(new URL(`../test/fixtures/saved-${release}/${name}`, import.meta.url), 'utf8')
const saved = JSON.parse(read('state.json'))
const BLANK = { 'public/blank.html': '<title>Blank</title>' }
const files = { 'contracts/cinema.yaml': read('contracts/cinema.yaml'), ...BLANK }

/** Fills the origin's storage from a page that has no mock. */
async function restore(page, url, session = {}, state = saved) {
  await page.context().addCookies(state.cookies)
  await page.goto(`${url}blank.html`)
  await page.evaluate(
    async ([saved, session]) => {
      Object.assign(localStorage, saved.localStorage)
      Object.assign(sessionStorage, session)
      const opening = indexedDB.open('entente')
      opening.onupgradeneeded = () => {
        const store = opening.result.createObjectStore('state')
        for (const [key, value] of Object.entries(saved.indexedDB)) store.put(value, key)
      }
      await new Promise((resolve) => (opening.onsuccess = resolve))
      opening.result.close()
    },
    [state, session],
  )
}

/** The release misspelt the parent keys below `movies` and `people`. Its records keep their parent under the right one. */
const respelt = (answer) =>
  JSON.parse(JSON.stringify(answer).replaceAll('"movyId"', '"movieId"').replaceAll('"peopleId"', '"personId"'))

async function expectAsRecorded(page, { state, answers }) {
  for (const [path, expected] of Object.entries(answers)) {
    const answer = await page.evaluate(async (path) => {
      const response = await fetch(path)
      return { status: response.status, body: await response.json() }
    }, path)
    expect(answer, path).toEqual(respelt(expected))
  }
  expect(await page.evaluate(() => entente.state())).toMatchObject(state)
}

test('choices, edits, records and cookies open, and outlast the next write', async ({ app, page }) => {
  const { url } = await app(files)
  const messages = consoleOf(page)
  await restore(page, url)
  await page.goto(url)
  await expectAsRecorded(page, saved.page)
  await expect(launcherOf(page)).toContainText('2 edits')

  // Movie 4 was deleted, and its id is not used again.
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{}' }
  expect(await fetchIn(page, '/api/movies', init)).toMatchObject({ id: 5 })
  await fetchIn(page, '/api/movies/5', { method: 'DELETE' })
  await page.reload()
  await expectAsRecorded(page, saved.page)
  expect(messages).toEqual([])
})

test("a tab's own choices and its open panel come back", async ({ app, page }) => {
  const { url } = await app(files)
  await restore(page, url, saved.tab.sessionStorage)
  await page.goto(url)
  await expectAsRecorded(page, saved.tab)
  await expect(panelOf(page).getByRole('tab', { name: 'Agreements' })).toHaveAttribute('aria-selected', 'true')
})

test('a link gives the same scenarios, pins and generated data', async ({ app, page }) => {
  const { url } = await app(files)
  await restore(page, url)
  await page.goto(url + saved.link.search)
  await expectAsRecorded(page, saved.link)
})

/** The first release had `newId` for `newsId`, in records and in ids. */
const withNewsId = (recorded) => JSON.parse(JSON.stringify(recorded).replace(/\bnewId\b/g, 'newsId'))

for (const [release, names, write] of [
  ['fdd3466', ['contracts/news.yaml'], ['/news', { title: 'Next' }]],
  ['b327793', ['contracts/market.yaml', 'openapi.yaml'], ['/orders', { note: 'Next' }]],
]) {
  test(`what ${release} saved and linked opens, under today's names`, async ({ app, page, context }) => {
    const recorded = JSON.parse(read('state.json', release))
    const { url } = await app({ ...Object.fromEntries(names.map((name) => [name, read(name, release)])), ...BLANK })
    const messages = consoleOf(page)
    await restore(page, url, {}, recorded)
    const linked = await context.newPage()
    await linked.goto(url + recorded.link.search)
    await expectAsRecorded(linked, withNewsId(recorded.link))
    await page.goto(url)
    await expectAsRecorded(page, withNewsId(recorded.page))

    const [path, body] = write
    const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) }
    const { id } = await fetchIn(page, path, init)
    expect(id).toBeGreaterThan(Math.max(...recorded.page.answers[path].body.map((record) => record.id)))
    await fetchIn(page, `${path}/${id}`, { method: 'DELETE' })
    await page.reload()
    await expectAsRecorded(page, withNewsId(recorded.page))
    expect(messages).toEqual([])
  })
}
