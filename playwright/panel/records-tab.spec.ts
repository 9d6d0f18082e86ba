import { createRequire } from 'node:module'
import { expect, fetchIn } from '../support/app.ts'
import { test } from '../support/firefox.ts'
import { everything, LIBRARY, recordsTab, send } from './library.ts'
import { cancelReloads, openPanel, reloading, showTab } from './steps.ts'

const AXE = createRequire(import.meta.url).resolve('axe-core/axe.min.js')
const FILES = { 'contracts/a.yaml': LIBRARY }

async function start(app, page, files = FILES) {
  const served = await app(files)
  await page.goto(served.url)
  await openPanel(page, 'Records')
  return { ...served, ...recordsTab(page) }
}

test('records are searched, sorted, followed, and shown as they change', async ({ app, page }) => {
  const { panel, rows, click, button, showStore, openRecord } = await start(app, page)
  await expect(rows).toHaveText([/Ursula Le Guin.*2/s, /Italo Calvino.*1/s])
  await showStore('books')
  await expect(panel.locator('th')).toHaveText([
    'id',
    'title',
    'authorId',
    'price',
    'state',
    'inStock',
    'note',
    'printedOn',
    'fileHash',
  ])
  await click('price')
  await expect(rows).toHaveText([/Cities/, /Dispossessed/, /Lavinia/])
  await click('price')
  await panel.getByLabel('Search records').fill('ursula')
  await expect(rows).toHaveText([/Lavinia.*Ursula Le Guin/s, /Dispossessed/])
  await send(page, 'POST', '/api/books', { title: '<b>Tehanu</b>', price: 20, authorId: 1 })
  await expect(rows).toHaveText([/Lavinia/, /<b>Tehanu<\/b>/, /Dispossessed/])

  await rows.first().getByRole('button').press('ArrowDown')
  await page.keyboard.press('Enter')
  await click('Ursula Le Guin')
  await page.reload()
  await click('Lavinia')
  await expect(panel.getByRole('heading', { name: 'books 3' })).toBeVisible()
  await click('Back')
  await expect(button('Lavinia')).toBeFocused()
  await page.keyboard.press('Escape')
  await expect(button('Ursula Le Guin')).toBeFocused()
  await click('Back')
  await expect(button('4, <b>Tehanu</b>')).toBeFocused()

  await rows.first().getByText('Ursula Le Guin').click()
  await expect(panel.getByRole('heading', { name: 'authors 1' })).toBeVisible()
  await click('Back')

  await showStore('authors')
  await openRecord('Calvino')
  await click('Show all books by authorId')
  await expect(rows).toHaveText([/Invisible Cities/])
  await click('authorId: Italo Calvino')
  await expect(rows).toHaveCount(4)
  await click('Used by 3 operations')
  await expect(panel.locator('dl')).toHaveText(/books\s*list\s*add-book\s*create\s*change-book\s*update/)
})

test('the form checks as the API does, keeps its text, and writes only what was edited', async ({ app, page }) => {
  const { url, panel, click, field, showStore, openRecord } = await start(app, page)
  const [first] = await fetchIn(page, '/api/books')
  await showStore('books')
  await openRecord('Dispossessed')
  await click('Edit')
  await field('price').fill('cheap')
  await click('Save')
  await expect(panel.getByRole('alert')).toContainText(/price: expected a number.*got "cheap"/)
  await expect(field('price')).toHaveAttribute('aria-invalid', 'true')
  await page.keyboard.press('Escape')
  await showTab(page, 'Requests')
  await showTab(page, 'Records')
  await click('Edit')
  await expect(field('price')).toHaveValue('cheap')
  await field('price').fill('14.5')
  await field('state').selectOption('published')
  await field('inStock').uncheck()
  await field('printedOn').fill('1974-05-01')
  await field('authorId').selectOption('Italo Calvino (2)')
  await click('Clear note')
  await click('As JSON')

  const other = await page.context().newPage()
  await other.goto(url)
  await send(other, 'PATCH', '/api/books/1', { title: 'From another tab' })
  await reloading(page, () => click('Save'))
  const edited = { price: 14.5, state: 'published', inStock: false, printedOn: '1974-05-01', authorId: 2 }
  const expected = { id: 1, fileHash: first.fileHash, title: 'From another tab', ...edited }
  expect((await fetchIn(other, '/api/books'))[0]).toEqual(expected)

  await click('Back')
  await click('Add record')
  await click('As JSON')
  for (const [text, refusal] of [
    ['{ "id": { "a": 1 } }', 'id: expected a number or text'],
    ['{ "id": 2 }', 'has a record with the id 2'],
    ['{ "authorId": 9 }', 'authorId: expected the id of a record of authors'],
    ['{ "state": "lost" }', 'state: expected'],
    ['[]', 'A record is an object'],
  ]) {
    await field('Record').fill(text)
    await click('Save')
    await expect(panel.getByRole('alert')).toContainText(refusal)
    await expect(field('Record')).toHaveValue(text)
  }
  await field('Record').fill('{ "title": "Marcovaldo", "authorId": "2" }')
  await click('As JSON')
  await expect(field('title')).toHaveValue('Marcovaldo')
  await reloading(page, () => click('Save'))
  await expect(panel.getByRole('heading', { name: 'books 4' })).toBeVisible()
  expect((await fetchIn(page, '/api/books'))[3]).toMatchObject({ id: 4, authorId: 2, price: expect.any(Number) })
})

test('a removal with its cascade, and a reset, are undone after the reload', async ({ app, page }) => {
  const { url, panel, rows, click, button, showStore, openRecord } = await start(app, page)
  const other = await page.context().newPage()
  await other.goto(url)
  await send(other, 'POST', '/api/books', { title: 'Tehanu', authorId: 1 })
  await send(other, 'POST', '/api/books', { title: 'Marcovaldo', authorId: 2 })
  await send(other, 'PATCH', '/api/books/3', { price: 1 })
  const before = await everything(other)

  await openRecord('Ursula')
  await reloading(page, () => click('Remove'))
  await expect(panel).toContainText('Removed authors 1 (Ursula Le Guin), and 3 more')
  expect(await everything(other)).toMatchObject({ books: [{ id: 2 }, { id: 5 }], shelves: [{ bookIds: [2] }] })
  const later = await send(other, 'POST', '/api/books', { title: 'Palomar', authorId: 2 })
  await expect(button('Undo')).toBeFocused()
  await reloading(page, () => click('Undo'))
  before.books.push(later)
  before.authors[1].bookCount++
  expect(await everything(other)).toEqual(before)

  await showStore('books')
  await reloading(page, () => click('Reset records'))
  await expect(rows).toHaveCount(3)
  const since = await send(other, 'POST', '/api/books', { title: 'Cosmicomics', authorId: 2 })
  await reloading(page, () => click('Undo'))
  expect(await fetchIn(other, '/api/books')).toEqual([...before.books, { ...since, id: 7 }])
  await expect(button('Undo')).toBeHidden()
})

test('a second click does no harm, and an undo breaks no unique key', async ({ app, page }) => {
  await cancelReloads(page)
  const { panel, rows, click, button, openRecord } = await start(app, page)
  await send(page, 'POST', '/api/authors', { name: 'Kim', email: 'kim@books.test' })
  await openRecord('Calvino')
  await button('Remove').dblclick({ delay: 100 })
  await expect(rows).toHaveText([/Ursula/, /Kim/])
  await button('Reset records').dblclick({ delay: 100 })
  await expect(rows).toHaveText([/Ursula/, /Calvino/])
  await button('Undo').dblclick({ delay: 100 })
  await expect(rows).toHaveText([/Ursula/, /Kim/])
  await send(page, 'POST', '/api/authors', { name: 'Another', email: 'italo@books.test' })
  await click('Undo')
  await expect(panel).toContainText('has a record with the email "italo@books.test" already')
  expect((await fetchIn(page, '/api/authors')).map(({ name }) => name)).toEqual(['Ursula Le Guin', 'Kim', 'Another'])
})

test('a misfit is marked, and no screen has an axe finding at 375 px', async ({ app, page }) => {
  await page.setViewportSize({ width: 375, height: 740 })
  const { write, panel, rows, click, showStore, openRecord } = await start(app, page)
  await send(page, 'PATCH', '/api/books/3', { price: 70 })
  write({ 'contracts/a.yaml': LIBRARY.replace('lt: 100', 'lt: 50') })
  await showStore('books')
  await click('1 does not fit the contracts')
  await expect(rows).toHaveText([/does not fit.*Lavinia/s])
  await page.addScriptTag({ path: AXE })
  for (const show of [
    () => {},
    () => openRecord('Lavinia').then(() => expect(panel.locator('.cover')).toContainText('price: expected')),
    () => click('Edit'),
    () => click('Cancel').then(() => click('Back').then(() => click('Save as first records'))),
  ]) {
    await show()
    const { violations } = await page.evaluate(() => axe.run('entente-panel', { resultTypes: ['violations'] }))
    expect(violations.map(({ id, nodes }) => [id, nodes[0].html])).toEqual([])
  }
})

test('a large store is paged, and a reference to it is typed', async ({ app, page }) => {
  const files = { 'contracts/a.yaml': LIBRARY.replace('name: authors\n', 'name: authors\n    count: 260\n') }
  const { panel, rows, click, field, showStore, openRecord } = await start(app, page, files)
  await click('Next page')
  await expect(panel).toContainText('51–100 of 260 records')
  await panel.getByLabel('Search records').fill('italo@books')
  await expect(rows).toHaveText([/Calvino/])
  await showStore('books')
  await openRecord('Lavinia')
  await click('Edit')
  await field('authorId').fill('italo@books')
  await expect(panel.locator('datalist option')).toHaveText(['Italo Calvino (2)'])
  await field('authorId').fill('250')
  await reloading(page, () => click('Save'))
  expect((await fetchIn(page, '/api/books'))[2].authorId).toBe(250)
})

test('in Firefox, a record is edited, removed and brought back', async ({ app, firefox }) => {
  await firefox.goto((await app(FILES)).url)
  const click = (selector) => firefox.locator(`entente-panel >>> ${selector}`).click()
  const switching = (selector) => Promise.all([firefox.waitForNavigation(), click(selector)])
  const names = async () => (await fetchIn(firefox, '/api/authors')).map(({ name }) => name)
  await click('button')
  await click('#records')
  await click('[data-focus="record 1"]')
  await click('[data-focus="edit"]')
  await firefox.locator('entente-panel >>> #field-0').fill('Ursula K. Le Guin')
  await switching('.primary')
  await switching('[data-focus="edit"] + button')
  expect(await names()).toEqual(['Italo Calvino'])
  await switching('[data-focus="undo"]')
  expect(await names()).toEqual(['Ursula K. Le Guin', 'Italo Calvino'])
})
