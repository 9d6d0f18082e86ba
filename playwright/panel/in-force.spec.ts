/** The panel never shows a state that the app is not in. */
import { expect, fetchIn } from '../support/app.ts'
import { test } from '../support/firefox.ts'
import { send } from './library.ts'
import { cancelReloads, launcherOf, openPanel, reloading, showTab } from './steps.ts'

const club = {
  'contracts/club.yaml': `
- store:
    name: members
    fields: { name: name, email: email }
    records: [{ id: 1, name: Kim, email: kim@club.test }, { id: 2, name: Lee, email: lee@club.test }]
- namespace: /api
  auth: { store: members, cookie: session }
  contracts:
    - id: join
      request: { method: POST, path: /members }
      auth: false
      action: { create: members }
      response: { headers: { set-cookie: 'session={:token}; Path=/' } }
    - id: sign-in
      request: { method: POST, path: /login }
      auth: false
      action: { read: members, where: { email: '{:body.email}' } }
      response: { headers: { set-cookie: 'session={:token}; Path=/' } }
    - id: sign-out
      request: { method: POST, path: /logout }
      response: { status: 204, headers: { set-cookie: 'session=; Path=/; Max-Age=0' } }
    - id: me
      request: { path: /me }
      response: { body: { name: '{:user.name}' } }
      scenarios: { guest: { status: 200, body: { name: Guest } } }
- id: teas
  request: { path: /api/teas/:shelf }
  response: { body: { $is: like, of: [{ name: Sencha }] } }
  scenarios: { rare: { body: [{ name: Gyokuro }] } }
`,
}
const post = (page, path, body = {}) =>
  fetchIn(page, path, { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) })
const nameIn = async (page) => (await fetchIn(page, '/api/me')).name ?? 'nobody'

test("the app's own sign-in and sign-out end the choice of a user, and a link carries who is signed in", async ({
  app,
  page,
  context,
  browser,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write'])
  await cancelReloads(page)
  const { url } = await app(club)
  await page.goto(url)
  const panel = await openPanel(page)
  const user = panel.getByLabel('Signed in as')
  const elsewhere = await browser.newContext()
  const share = async (message) => {
    await panel.getByRole('button', { name: 'Copy link' }).click()
    await expect(panel).toContainText(message)
    const friend = await elsewhere.newPage()
    await friend.goto(await page.evaluate(() => navigator.clipboard.readText()))
    return nameIn(friend)
  }

  await user.selectOption('Kim · kim@club.test')
  expect(await nameIn(page)).toBe('Kim')
  await expect(launcherOf(page)).toHaveText('Entente as Kim')
  await post(page, '/api/login', { email: 'lee@club.test' })
  await expect(launcherOf(page)).toHaveText('Entente')
  expect(await share('It carries the user Lee and the seed')).toBe('Lee')
  expect(await nameIn(page)).toBe('Lee')

  await user.selectOption('Nobody')
  expect(await nameIn(page)).toBe('nobody')
  expect(await share('that nobody is signed in')).toBe('nobody')
  await user.selectOption('Kim · kim@club.test')
  await post(page, '/api/logout')
  expect(await nameIn(page)).toBe('nobody')
  await expect(user).toHaveValue('Whoever signs in through the app')

  await post(page, '/api/members', { name: 'Sam', email: 'sam@club.test' })
  expect(await nameIn(page)).toBe('Sam')
  expect(await share('the signed-in user, who was added here')).toBe('nobody')
  const friend = await elsewhere.newPage()
  await friend.goto(`${url}?entente-user=members,99`)
  await expect(launcherOf(friend)).toHaveText('Entente as nobody 1 notice')
  await elsewhere.close()
})

test('the later choice wins, or the panel names what overrules it', async ({ app, page }) => {
  await cancelReloads(page)
  await page.goto((await app(club)).url)
  const panel = await openPanel(page)
  const toggle = (name) => panel.getByRole('switch', { name, exact: true })
  const only = async (...names) => {
    await page.evaluate(() => entente.use())
    await expect(panel.getByRole('switch', { checked: true })).toHaveCount(0)
    for (const name of names) await toggle(name).click()
  }

  await only('live', 'error')
  expect(await fetchIn(page, '/api/teas/1')).toEqual({ error: 'Internal Server Error' })
  await expect(toggle('live')).toHaveAccessibleDescription('Overruled by error')
  await expect(launcherOf(page)).toHaveText('Entente error')
  await only('error', 'empty')
  await expect(toggle('empty')).toHaveAccessibleDescription('Overruled by error')
  await only('error', 'rare')
  await expect(toggle('rare')).toHaveAccessibleDescription('Overruled by error')
  await only('live', 'rare')
  expect(await fetchIn(page, '/api/teas/1')).toEqual([{ name: 'Gyokuro' }])
  await expect(toggle('live')).toHaveAccessibleDescription('Overruled by rare for teas')
  await only('slow', 'empty')
  await expect(panel).not.toContainText('Overruled')

  await only('guest')
  await panel.getByLabel('Signed in as').selectOption('Kim · kim@club.test')
  await expect(panel.locator('.user')).toContainText('Overruled by guest for me')

  await showTab(page, 'Agreements')
  await panel.getByRole('button', { name: '/api/teas' }).click()
  await panel.getByLabel('Body').fill('[{ "name": "Bancha" }]')
  await panel.getByRole('button', { name: 'Apply', exact: true }).click()
  await panel.getByRole('group', { name: 'Details' }).getByLabel('Pin a scenario').selectOption('rare')
  expect(await fetchIn(page, '/api/teas/1')).toEqual([{ name: 'Bancha' }])
  await expect(panel.getByRole('group', { name: 'Details' })).toContainText('Overruled by the edit')
})

test('the editor opens on the answer, keeps what is typed, and leads back to the request', async ({ app, page }) => {
  const price = `export default { id: 'price', request: { path: '/api/price' },
    response: () => ({ body: { price: 4 }, schema: { properties: { price: { type: 'number' } } } }) }`
  const served = await app({ ...club, 'contracts/price.js': price })
  await page.goto(served.url)
  const panel = await openPanel(page, 'Agreements')
  const rows = panel.getByRole('listitem').getByRole('button')
  for (const [query, found] of [
    ['rare', '/api/teas'],
    ['get https://shop.test/api/teas/7?page=2', '/api/teas'],
    ['guest', '/api/me'],
  ]) {
    await panel.getByRole('searchbox').fill(query)
    await expect(rows).toHaveText([new RegExp(found)])
  }
  await panel.getByRole('searchbox').fill('')

  await fetchIn(page, '/api/teas/1')
  await showTab(page, 'Requests')
  await panel.getByRole('button', { name: '/api/teas/1' }).click()
  await panel.getByRole('button', { name: 'teas', exact: true }).click()
  const body = panel.getByLabel('Body')
  expect(JSON.parse(await body.inputValue())).toEqual([{ name: 'Sencha' }])
  await body.fill('[{ "name": "half')
  await body.press('Escape')
  await expect(panel.getByRole('heading', { level: 3 })).toHaveText('GET /api/teas/1')
  await panel.getByRole('button', { name: 'teas', exact: true }).click()
  await showTab(page, 'Scenarios')
  await showTab(page, 'Agreements')
  await reloading(page, () =>
    panel.getByRole('group', { name: 'Details' }).getByLabel('Pin a scenario').selectOption('rare'),
  )
  await expect(body).toHaveValue('[{ "name": "half')

  await panel.getByRole('button', { name: 'Back' }).click()
  await panel.getByRole('button', { name: '/api/price' }).click()
  await body.fill('{ "price": "cheap" }')
  await panel.getByRole('button', { name: 'Apply', exact: true }).click()
  await expect(panel.getByRole('alert')).toContainText('body.price')
  await expect(panel.getByRole('alert')).not.toContainText('optional')
  expect(await fetchIn(page, '/api/price')).toEqual({ price: 4 })
  await body.fill('{ "price": 5 }')
  await panel.getByLabel('Delay').fill('0.01s')
  await reloading(page, () => panel.getByRole('button', { name: 'Apply', exact: true }).click())
  expect(await fetchIn(page, '/api/price')).toEqual({ price: 5 })
  await expect(panel.getByLabel('Delay')).toHaveValue('10')
})

test('an edit that a changed contract forbids is off in each tab, and can be mended', async ({
  app,
  page,
  context,
}) => {
  const contract = (total) => `id: total\nrequest: { path: /api/total }\nresponse: { body: { total: ${total} } }`
  const { url, write } = await app({ 'contracts/a.yaml': contract(5) })
  await page.goto(url)
  const panel = await openPanel(page, 'Agreements')
  await panel.getByRole('button', { name: '/api/total' }).click()
  await panel.getByLabel('Body').fill('{ "total": 6 }')
  await reloading(page, () => panel.getByRole('button', { name: 'Apply', exact: true }).click())
  const other = await context.newPage()
  await other.goto(url)
  await expect(launcherOf(other)).toHaveText('Entente 1 edit')

  write({ 'contracts/a.yaml': contract('five') })
  for (const tab of [page, other]) {
    await expect(launcherOf(tab)).toHaveText('Entente 1 notice')
    expect(await fetchIn(tab, '/api/total')).toEqual({ total: 'five' })
  }
  await expect(panel.getByRole('group', { name: 'Details' })).toContainText('This edit is off')
  await expect(panel.getByLabel('Body')).toHaveValue(/"total": 6/)
  await panel.getByLabel('Body').fill('{ "total": "six" }')
  await reloading(page, () => panel.getByRole('button', { name: 'Apply', exact: true }).click())
  expect(await fetchIn(page, '/api/total')).toEqual({ total: 'six' })
  await expect(launcherOf(page)).toHaveText('Entente 1 edit')
})

test('in Firefox, a user is chosen, a scenario overruled and an answer edited', async ({ app, firefox }) => {
  await firefox.goto((await app(club)).url)
  await firefox.evaluate(() => addEventListener('entente:switch', (event) => event.preventDefault()))
  const control = (key) => firefox.locator(`>>> [data-focus="${key}"]`)
  const textOf = (selector) => firefox.$eval(`>>> ${selector}`, (one) => one.textContent)
  await control('launcher').click()
  await control('user').fill('Kim · kim@club.test')
  await expect.poll(() => fetchIn(firefox, '/api/me')).toEqual({ name: 'Kim' })
  await control('scenario error').click()
  await control('scenario empty').click()
  await expect.poll(() => textOf('.overruled').catch(String)).toBe('Overruled by error')
  await control('reset').click()
  await firefox.locator('>>> #agreements').click()
  await control('[\\"contracts/club.yaml\\",\\"teas\\"]').click()
  // Puppeteer empties the field with no input event, so a render just then puts the old text back.
  await expect(async () => {
    await firefox.locator('>>> textarea').fill('[]')
    expect(await firefox.$eval('>>> textarea', ({ value }) => value)).toBe('[]')
  }).toPass()
  await control('apply').click()
  await expect.poll(() => fetchIn(firefox, '/api/teas/1')).toEqual([])
})

test('a link carries the user of a sign-in that has no auth around it', async ({ app, page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write'])
  const yaml = `- store: { name: users, records: [{ email: kim@shop.test }] }
- request: { method: POST, path: /login }
  action: { read: users, where: { email: "{:body.email}" } }
  response: { body: { token: "{:token}" } }
- { request: { path: /me }, auth: { store: users }, response: { body: "{:user}" } }
`
  await page.goto((await app({ 'contracts/a.yaml': yaml })).url)
  await send(page, 'POST', '/login', { email: 'kim@shop.test' })
  const panel = await openPanel(page)
  await panel.getByRole('button', { name: 'Copy link' }).click()
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toMatch(/entente-user=users(,|%2C)1/)
})
