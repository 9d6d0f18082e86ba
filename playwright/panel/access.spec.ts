import { createRequire } from 'node:module'
import { fetchIn } from '../support/app.ts'
import { expect, test } from './shop.ts'
import { cancelReloads, launcherOf, openPanel, panelOf, showTab } from './steps.ts'

const AXE = createRequire(import.meta.url).resolve('axe-core/axe.min.js')

test('no view has an axe finding or overflows at 360 px, light or dark', async ({ shop, page }) => {
  await page.setViewportSize({ width: 360, height: 740 })
  await page.goto(`${shop}?entente=signed-in,sparse,wrong-password,gone&entente-pin=sold-out,products`)
  await page.addScriptTag({ path: AXE })
  await fetchIn(page, '/api/products/99')
  await fetchIn(page, '/api/prodcts?page=2')
  const panel = panelOf(page)
  const click = (name) => panel.getByRole('button', { name }).click()
  const views = {
    closed: () => expect(launcherOf(page)).toContainText('1 miss'),
    scenarios: () => openPanel(page),
    requests: () => showTab(page, 'Requests'),
    miss: () => click('/api/prodcts').then(() => click('Save as agreement')),
    answer: () => click('Back').then(() => click('/api/cart')),
    agreements: () => showTab(page, 'Agreements'),
    editor: async () => {
      await click('Sign in')
      await panel.getByLabel('Body').fill('{}')
      await click('Apply')
    },
    records: () => showTab(page, 'Records').then(() => click('Copy link')),
  }
  for (const [view, show] of Object.entries(views)) {
    await show()
    for (const colorScheme of ['light', 'dark']) {
      await page.emulateMedia({ colorScheme })
      const { violations } = await page.evaluate(() => axe.run('entente-panel', { resultTypes: ['violations'] }))
      expect(
        violations.map(({ id, nodes }) => [id, nodes[0].html, nodes[0].failureSummary]),
        `${view}, ${colorScheme}`,
      ).toEqual([])
    }
    const outside = await panel
      .locator('button, input, select, textarea, table, pre')
      .evaluateAll(
        (all) =>
          all.filter((one) => one.getBoundingClientRect().right > 352 || one.getBoundingClientRect().left < 0).length,
      )
    expect(outside, view).toBe(0)
  }
})

const PAGE = (body) => ({
  'index.html': `<!doctype html><html lang="en"><title>App</title><body>${body}</body></html>`,
  'contracts/a.yaml': 'id: a\nrequest: { path: /api/a }\nresponse: { body: 1 }\nscenarios: { two: { body: 2 } }',
})

test('the keyboard alone works the panel, and the app hears none of it', async ({ app, page }) => {
  await cancelReloads(page)
  await page.goto((await app(PAGE('<script>heard = []; onkeydown = (event) => heard.push(event.key)</script>'))).url)
  const panel = panelOf(page)
  const press = async (keys, focused) => {
    for (const key of keys.split(' ')) await page.keyboard.press(key)
    await expect(focused).toBeFocused()
  }
  await launcherOf(page).waitFor()
  await press('Tab', launcherOf(page))
  await press('Enter', panel.getByRole('tab', { name: 'Scenarios' }))
  await press('Tab Tab Tab Space', panel.getByRole('switch', { name: 'two' }))
  expect(await fetchIn(page, '/api/a')).toBe(2)
  await press('ArrowDown', panel.getByRole('switch', { name: 'slow' }))
  await press('Home Shift+Tab Shift+Tab Shift+Tab ArrowRight', panel.getByRole('tab', { name: 'Requests' }))
  await press('Tab Tab Tab Enter', panel.getByRole('button', { name: 'Back' }))
  await press('Escape', panel.getByRole('button', { name: '/api/a' }))
  await press('Escape', launcherOf(page))
  await expect(panel.getByRole('tablist')).toHaveCount(0)
  expect(await page.evaluate(() => heard)).toEqual(['Tab'])
})

test('the button is dragged or stepped to another corner, and stays there', async ({ app, page }) => {
  await page.goto((await app(PAGE(''))).url)
  const corner = async () => {
    const { x, y } = await launcherOf(page).boundingBox()
    return `${y < 100 ? 'top' : 'bottom'} ${x < 100 ? 'left' : 'right'}`
  }
  await launcherOf(page).hover()
  await page.mouse.down()
  await page.mouse.move(200, 200, { steps: 3 })
  await page.mouse.up()
  await expect.poll(corner).toBe('top left')
  await expect(launcherOf(page)).toHaveAttribute('aria-expanded', 'false')
  await launcherOf(page).press('ArrowDown')
  await expect.poll(corner).toBe('bottom left')
  await (await openPanel(page)).getByRole('button', { name: 'Move to the top left' }).click()
  await page.reload()
  await expect.poll(corner).toBe('top left')
})

test("the panel works above the app's modal dialogs, however they come and go", async ({ app, page }) => {
  await cancelReloads(page)
  const dialogs = `<dialog id="outer" style="transform: scale(0.9); overflow: hidden"><button>OK</button></dialog>
    <div id="holder"><template shadowrootmode="open"><dialog><button>OK</button></dialog></template></div>`
  await page.goto((await app(PAGE(dialogs))).url)
  const panel = await openPanel(page)
  const steps = [
    () => outer.showModal(),
    () => holder.shadowRoot.querySelector('dialog').showModal(),
    () => holder.shadowRoot.querySelector('dialog').close(),
    () => outer.replaceChildren('Rendered again'),
    () => void (outer.innerHTML += 'And again'),
  ]
  const use = async () => {
    await panel.getByRole('searchbox').click()
    await page.keyboard.type('sparse')
    await expect(panel.getByRole('switch')).toHaveCount(1)
    await page.keyboard.press('Escape')
  }
  for (const step of steps) {
    await page.evaluate(step)
    await use()
  }
  await page.keyboard.press('Escape')
  await expect(launcherOf(page)).toBeFocused()
  await expect(page.locator('#outer')).toHaveAttribute('open')
  await page.evaluate(() => outer.remove())
  await openPanel(page)
  await use()
})

test("the app's CSS changes nothing in the panel", async ({ app, page }) => {
  await page.goto((await app(PAGE(''))).url)
  const panel = await openPanel(page)
  await page.mouse.move(0, 0)
  const looks = () =>
    panel.locator('*').evaluateAll((all) =>
      all.map((one) => {
        const { font, color, letterSpacing, textTransform, visibility } = getComputedStyle(one)
        return JSON.stringify([font, color, letterSpacing, textTransform, visibility, one.getBoundingClientRect()])
      }),
    )
  const before = await looks()
  await page.addStyleTag({
    content: `* { font: italic 40px serif !important; color: red !important; letter-spacing: 5px !important; --ink: red !important;
        text-transform: uppercase; direction: rtl; visibility: hidden; pointer-events: none; transform: translateX(9px); padding: 9px }
      entente-panel, [popover], button { display: none !important }`,
  })
  expect(await looks()).toEqual(before)
  await showTab(page, 'Records')
  await expect(panel).toContainText('No records')
})
