/** The same small shop in each framework, from the packed package, in a real browser. */
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from '@playwright/test'
import { fixtures } from 'entente/playwright'
import { getAsOtherClient, install } from './project.ts'

const VITE = { dev: 'vite --host 127.0.0.1 --port $PORT', build: 'vite build' }
const APPS = {
  sveltekit: { ...VITE, output: 'build', start: 'node build' },
  'react-router': {
    ...VITE,
    build: 'react-router build',
    output: 'build',
    start: 'react-router-serve build/server/index.js',
  },
  astro: {
    dev: 'astro dev --host 127.0.0.1 --port $PORT',
    build: 'astro build',
    output: 'dist',
    start: 'node dist/server/entry.mjs',
  },
  'tanstack-start': { ...VITE, output: 'dist', start: 'vite preview --host 127.0.0.1 --port $PORT' },
  nuxt: {
    dev: 'nuxt dev --host 127.0.0.1 --port $PORT',
    build: 'nuxt build',
    output: '.output',
    start: 'node .output/server/index.mjs',
  },
  next: {
    preloadedDev: 'next dev --hostname 127.0.0.1',
    build: 'next build',
    start: 'next start --hostname 127.0.0.1',
  },
}
const PRELOAD = { NODE_OPTIONS: '--import entente/preload' }

const withMock = test.extend(fixtures)

async function open(page, url, greeting = 'Hello') {
  await page.goto(url)
  await expect(page.locator('#page')).toHaveText(greeting)
}

async function add(page, title) {
  await page.locator('[name=title]').fill(title)
  await page.getByRole('button', { name: 'Add', exact: true }).click()
  await expect(page.locator('#server')).toContainText(title)
}

async function checkDev(page, browser, url) {
  // The first visit may make Vite bundle the dependencies and reload.
  await open(page, url)
  const problems = []
  page.on('console', (message) => ['error', 'warning'].includes(message.type()) && problems.push(message.text()))
  page.on('pageerror', (error) => problems.push(error.message))
  const server = page.locator('#server')
  const rendered = async () => (await page.reload()).text()

  await test.step('both halves are answered, and the panel lists the calls of both', async () => {
    expect(await rendered()).toContain('Hello, Hello: Tea')
    await expect(page.locator('#page')).toHaveText('Hello')
    await page.getByRole('button', { name: /^Entente/ }).click()
    await page.getByRole('tab', { name: /Requests/ }).click()
    await expect(page.getByRole('button', { name: /api\/todos.*server.*200/ }).first()).toBeVisible()
    await page.keyboard.press('Escape')
  })
  await test.step("each sees the other's records", async () => {
    await add(page, 'Cake')
    await expect(page.locator('#page')).toHaveText('Hello')
    const titles = await page.evaluate(async () => {
      const before = await (await fetch('/api/todos')).json()
      await fetch('/api/todos', {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: '{"title":"Jam"}',
      })
      return before.map(({ title }) => title)
    })
    expect(titles).toEqual(['Tea', 'Cake'])
    expect(await rendered()).toContain('Tea Cake Jam')
  })
  await test.step('a scenario is for this browser alone, and a link applies to the first render', async () => {
    await expect(page.locator('#page')).toHaveText('Hello')
    // The request waits until the server has been told.
    await page.evaluate(() => entente.use('german') ?? fetch('/api/greeting').then(() => {}))
    expect(await rendered()).toContain('Hallo, Hallo: Tea Cake Jam')
    await expect(page.locator('#page')).toHaveText('Hallo')
    for (const [search, text] of Object.entries({
      '': 'Hello, Hello: Tea<',
      '?entente=german': 'Hallo, Hallo: Tea<',
    })) {
      const other = await browser.newPage()
      expect(await (await other.goto(url + search)).text()).toContain(text)
      await other.close()
    }
    await expect(server).toHaveText('Hallo, Hallo: Tea Cake Jam')
  })
  // To the page's mock, a route of the app's own is a real backend like any other.
  expect(problems.filter((text) => !/No agreement matches POST \/shop/.test(text))).toEqual([])
}

async function checkFixture(page, mock, url) {
  mock.override('greeting', { body: { text: 'Hej' } })
  mock.store('todos').add({ title: 'Bun' })
  await open(page, url, 'Hej')
  await expect(page.locator('#server')).toHaveText('Hej, Hej: Tea Bun')
  await add(page, 'Cake')
  expect(mock.store('todos').list({ title: 'Cake' })).toHaveLength(1)
  expect(mock.calls().filter(({ request }) => request.method === 'POST')).toMatchObject([{ fromServer: true }])
  // A client that is no test gets the server's own contracts meanwhile.
  expect((await getAsOtherClient(url)).text).toContain('Hello, Hello: Tea<')
}

function filesThatMention(folder, pattern) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((file) => file.isFile())
  expect(files.length).toBeGreaterThan(1)
  const paths = files.map(({ parentPath, name }) => join(parentPath, name))
  return paths.filter((path) => pattern.test(path.slice(folder.length) + readFileSync(path, 'latin1')))
}

for (const [name, { dev, preloadedDev, build, output, start }] of Object.entries(APPS)) {
  test.describe(name, () => {
    // These share one installation.
    test.describe.configure({ mode: 'default' })
    const project = {}
    test.beforeAll(async () => {
      Object.assign(project, await install(name))
      if (dev) expect((await project.run('entente init')).stdout).toContain('Added the plugin')
    })
    test.afterAll(() => project.remove?.())

    if (preloadedDev) {
      withMock("under the preload, a test's mock answers the dev server", ({ page, mock }) =>
        project.serving(preloadedDev, PRELOAD, () => checkFixture(page, mock, project.url)),
      )
    }

    if (dev) {
      test('the page and the dev server share one mock', ({ page, browser }) =>
        project.serving(dev, {}, async (printed) => {
          await checkDev(page, browser, project.url)
          expect(printed()).not.toMatch(/transformIndexHtml|node_modules\/entente|\[entente\] /)
        }))

      withMock("a test's mock answers the dev server", ({ page, mock }) =>
        project.serving(dev, {}, () => checkFixture(page, mock, project.url)),
      )
    }

    withMock(
      "a build holds nothing of Entente, and under the preload a test's mock answers it",
      async ({ page, mock }) => {
        await project.run(build)
        // The scratch folder's own name starts with ours.
        if (output) expect(filesThatMention(project.path(output), /entente(?!-\w{6}\b)|\bHallo\b/i)).toEqual([])
        await project.serving(start, PRELOAD, async (printed) => {
          expect(printed()).toContain('entente/preload is active')
          await checkFixture(page, mock, project.url)
        })
      },
    )
  })
}
