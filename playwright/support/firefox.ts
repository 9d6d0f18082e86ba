/** Firefox as a system installs it. Playwright drives only a build of its own, so Puppeteer does this. */
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { test as base } from './app.ts'

const onPath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => [join(folder, 'firefox-esr'), join(folder, 'firefox')])
const executablePath = process.env.FIREFOX_PATH || onPath.find((path) => existsSync(path))

/** `firefox` is a page in a fresh context. A test that asks for it is skipped where there is no Firefox. */
export const test = base.extend({
  firefoxBrowser: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const { launch } = await import('puppeteer-core')
      const browser = executablePath && (await launch({ browser: 'firefox', executablePath }))
      await use(browser)
      await browser?.close()
    },
    { scope: 'worker' },
  ],
  firefox: async ({ firefoxBrowser }, use, testInfo) => {
    testInfo.skip(!firefoxBrowser, 'Firefox is not installed')
    const context = await firefoxBrowser.createBrowserContext()
    await use(await context.newPage())
    await context.close()
  },
})
