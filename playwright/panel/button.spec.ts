import { expect, test } from '../support/app.ts'
import { launcherOf } from './steps.ts'

test("the button keeps clear of a toast and of another tool's button, and not of a footer", async ({ app, page }) => {
  const html = `<!doctype html><footer style="position: fixed; inset: auto 0 0; height: 60px; background: #eee">Footer</footer>
    <div style="position: fixed; inset: 0; pointer-events: none; display: grid; place-items: end">
      <p id="toast" hidden style="pointer-events: auto; margin: 16px; padding: 24px; width: 300px; background: #cfc">Saved</p>
    </div>
    <div id="tool" hidden style="position: fixed; right: 12px; bottom: 12px"></div>
    <script>tool.attachShadow({ mode: 'closed' }).innerHTML = '<div style="width: 48px; height: 48px; background: red"></div>'</script>`
  await page.goto((await app({ 'index.html': html, 'contracts/a.json': [] })).url)
  const bottom = async () => launcherOf(page).evaluate((button) => button.getBoundingClientRect().bottom)
  const home = await bottom()
  for (const other of [page.locator('#toast'), page.locator('#tool')]) {
    await other.evaluate((element) => (element.hidden = false))
    await expect.poll(bottom).toBeLessThanOrEqual((await other.boundingBox()).y)
    await other.evaluate((element) => (element.hidden = true))
    await expect.poll(bottom).toBe(home)
  }
})
