/** A reset loses nothing for good, and gives no record another's children. */
import { expect, fetchIn, test } from '../support/app.ts'
import { everything, LIBRARY, recordsTab, send } from './library.ts'
import { openPanel, reloading } from './steps.ts'

async function withKim(app, page) {
  await page.goto((await app({ 'contracts/a.yaml': LIBRARY })).url)
  const kim = await send(page, 'POST', '/api/authors', { name: 'Kim', email: 'kim@books.test' })
  await send(page, 'POST', '/api/books', { title: 'Tea', authorId: kim.id })
  return kim
}

test("after a store's reset, a new record does not get an id that others still name", async ({ app, page }) => {
  const kim = await withKim(app, page)
  await openPanel(page, 'Records')
  const { panel, click, showStore } = recordsTab(page)
  await showStore('authors')
  await reloading(page, () => click('Reset records'))
  await click('Reset records')
  await expect(panel).toContainText('This store has its first records.')
  const bo = await send(page, 'POST', '/api/authors', { name: 'Bo', email: 'bo@books.test' })
  expect(bo).toMatchObject({ id: kim.id + 1, bookCount: 0 })
  await reloading(page, () => click('Undo'))
  expect((await fetchIn(page, '/api/authors')).slice(-2)).toEqual([{ ...kim, bookCount: 1 }, bo])
})

test('the records that Reset clears can be brought back, unless their ids are in use again', async ({ app, page }) => {
  await withKim(app, page)
  const before = await everything(page)
  await openPanel(page, 'Scenarios')
  const { panel, click } = recordsTab(page)
  await reloading(page, () => click('Reset'))
  expect(await fetchIn(page, '/api/authors')).toHaveLength(2)
  await expect(panel).toContainText('Reset has cleared the changed records of authors, books.')
  await reloading(page, () => click('Undo'))
  expect(await everything(page)).toEqual(before)

  await reloading(page, () => click('Reset'))
  await send(page, 'POST', '/api/authors', { name: 'Bo', email: 'bo@books.test' })
  await click('Undo')
  await expect(panel).toContainText('new records of authors have got the same ids')
})

test('a reset that is too large to undo asks first', async ({ app, page }) => {
  await withKim(app, page)
  await send(page, 'POST', '/api/books', { title: 'Long', note: 'x'.repeat(6e6), authorId: 1 })
  await openPanel(page, 'Scenarios')
  const { panel, click } = recordsTab(page)
  page.once('dialog', (dialog) => dialog.dismiss())
  await click('Reset')
  await expect(panel).toContainText('Nothing was reset.')
  expect(await fetchIn(page, '/api/authors')).toHaveLength(3)
  page.once('dialog', (dialog) => dialog.accept())
  await reloading(page, () => click('Reset'))
  expect(await fetchIn(page, '/api/authors')).toHaveLength(2)
})
