/** An app with MSW and a Playwright suite passes as it is, and again after the steps of the two guides. */
import { readFileSync } from 'node:fs'
import { expect, test } from '@playwright/test'
import { findChromium } from '../scripts/chromium.ts'
import { install } from './project.ts'

test('an app moves from MSW by the guides', async ({ page }) => {
  process.env.CHROMIUM = findChromium()
  const app = await install('from-msw')
  app.remove('contracts')
  const edit = (name, from, to) => app.write({ [name]: readFileSync(app.path(name), 'utf8').replace(from, to) })
  const suite = async () => (await app.run('playwright test --reporter=line').catch((failure) => failure)).stdout
  expect(await suite()).toMatch(/ 6 passed/)

  // "Moving from MSW"
  await app.run('entente init')
  app.remove('contracts/hello.yaml')
  app.write({
    'contracts/handlers.js': `import { seed } from '../src/mocks/db.js'
      seed()
      export { handlers as default } from '../src/mocks/handlers.js'`,
  })
  edit('src/main.js', /.*VITE_MOCKS.*/, '')
  for (const name of ['src/mocks/browser.js', 'mock-server.js', 'e2e/.auth.json']) app.remove(name)
  expect((await app.run('entente check')).stdout).toMatch(/0 errors/)
  await app.serving('vite --host 127.0.0.1 --port $PORT', {}, async () => {
    await page.goto(app.url)
    await page.getByLabel('Name').fill('Bob')
    await page.getByRole('button', { name: 'Sign up' }).click()
    await expect(page.getByRole('heading')).toHaveText('Bob of Tea House')
  })

  // "You already have a Playwright suite"
  for (const name of ['e2e/auth.setup.js', 'e2e/notes.spec.js']) edit(name, '@playwright/test', 'entente/playwright')
  edit('playwright.config.js', /.*mock-server.*/, '')
  expect(await suite()).toMatch(/ 6 passed/)
  app.remove()
})
