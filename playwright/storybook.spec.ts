import { execFile } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { promisify } from 'node:util'
import sirv from 'sirv'
import { makeFolder, REPO } from '../test/support/folder.ts'
import { consoleOf, expect, fetchIn, test } from './support/app.ts'

const STORYBOOK = join(REPO, 'node_modules/storybook/dist/bin/dispatcher.js')

/** Builds the Storybook of `project`, and serves it under a sub-path for the tests of this group. */
function serveBuilt(project) {
  const site = { url: '' }
  const endings = []
  test.describe.configure({ mode: 'default' })
  test.beforeAll(async () => {
    const folder = makeFolder(project.files, ['entente', 'msw', 'storybook', 'vite', '@storybook/html-vite'])
    const args = [
      STORYBOOK,
      'build',
      '--quiet',
      '--disable-telemetry',
      '-c',
      join(project.root ?? folder.root, '.storybook'),
      '-o',
      folder.path('site/ui'),
    ]
    await promisify(execFile)(process.execPath, args, { cwd: project.root ? REPO : folder.root })
    const server = createServer(sirv(folder.path('site'))).listen(0, '127.0.0.1')
    await once(server, 'listening')
    site.url = `http://127.0.0.1:${server.address().port}/ui/`
    endings.push(() => server.close().closeAllConnections(), folder.remove)
  })
  test.afterAll(() => endings.map((end) => end()))
  return site
}

const previewOf = (page) => page.frameLocator('#storybook-preview-iframe')

test.describe("the example's stories, with the default annotations", () => {
  const site = serveBuilt({ root: join(REPO, 'example') })

  test('each has its state, and the toolbar renders it again', async ({ page }) => {
    await page.goto(`${site.url}?path=/story/teas--loading`)
    await expect(previewOf(page).getByRole('status', { name: 'Loading' })).toBeVisible()
    for (const [id, text] of [
      ['Empty', 'The shelves are empty'],
      ['Only One', 'The Last Tin'],
      ['In Stock', 'Spring Sencha'],
    ]) {
      await page.getByRole('row', { name: id }).click()
      await expect(previewOf(page).getByText(text).first()).toBeVisible()
    }
    await page.getByRole('button', { name: /Entente scenario/ }).click()
    await expect(page.getByRole('option', { name: 'sold-out' })).toBeVisible()
    await page.getByRole('option', { name: 'error' }).click()
    await expect(previewOf(page).getByText('Something went wrong')).toBeVisible()
  })

  test('a story chooses its user, and the next one has none', async ({ page }) => {
    await page.goto(`${site.url}?path=/story/header--signed-in`)
    await expect(previewOf(page).getByText('Guest')).toBeVisible()
    await page.getByRole('row', { name: 'Anonymous' }).click()
    await expect(previewOf(page).getByRole('link', { name: 'Sign in' })).toBeVisible()
  })

  test('there is a warning only when an internal of Storybook is gone', async ({ page }) => {
    const messages = consoleOf(page)
    const show = async () => {
      await page.goto(`${site.url}iframe.html?id=teas--empty`)
      await expect(page.getByText('The shelves are empty')).toBeVisible()
    }
    await show()
    expect(messages).toEqual([])
    await page.addInitScript(() => Object.defineProperty(window, Symbol.for('entente.storybook'), { value: undefined }))
    await show()
    expect(messages).toEqual([expect.stringMatching(/lacks internals.*loaders/)])
  })

  test('a play function gets the mock', async ({ page }) => {
    await page.goto(`${site.url}?path=/story/cart--adding-one&addonPanel=storybook/interactions/panel`)
    await expect(previewOf(page).locator('.total')).toContainText('19.00')
    await expect(page.getByLabel(/^Story status: Pass/i)).toBeVisible()
  })

  test('on a Docs page each story shows its own data at the same time', async ({ page }) => {
    await page.setViewportSize({ width: 1280, height: 4000 })
    await page.goto(`${site.url}?path=/docs/teas--docs`)
    const story = (id) => previewOf(page).frameLocator(`#iframe--teas--${id}`)
    await expect(previewOf(page).getByRole('heading', { name: 'Earl Grey' })).toHaveCount(2)
    await expect(story('empty').getByText('The shelves are empty')).toBeInViewport()
    await expect(story('failed').getByText('Something went wrong')).toBeVisible()
    await expect(story('only-one').getByRole('heading', { name: 'The Last Tin' })).toBeVisible()
    await page.getByRole('button', { name: /Entente scenario/ }).click()
    await page.getByRole('option', { name: 'offline' }).click()
    await expect(previewOf(page).getByText('cannot be reached')).toHaveCount(2)
    await expect(story('empty').getByText('cannot be reached')).toBeVisible()
  })
})

test.describe('the decorator alone, with no build option', () => {
  const site = serveBuilt({
    files: {
      'package.json': { name: 'stories', type: 'module' },
      'vite.config.js':
        "import entente from 'entente/vite'\nexport default { plugins: [entente({ unmatched: 'reject' })] }",
      '.storybook/main.js': "export default { framework: '@storybook/html-vite', stories: ['../*.stories.js'] }",
      '.storybook/preview.js': `import { withEntente } from 'entente/storybook'
        export default { decorators: [withEntente], parameters: { entente: { overrides: { user: { patch: { project: true } } } } } }`,
      'contracts/all.json': [
        {
          id: 'user',
          request: { path: '/user' },
          response: { body: { project: false, component: false, story: false } },
        },
        { request: { path: '/step' }, response: { body: 0 }, sequence: [{ body: 1 }, { body: 2 }] },
        { request: { method: 'POST', path: '/in' }, response: { headers: { 'set-cookie': ['a=1', 'b=2; HttpOnly'] } } },
        { request: { path: '/never' }, response: { delay: 'forever' } },
        { request: { path: '/feed' }, response: { stream: 'sse', messages: ['news'], end: 'never' } },
        { resource: 'notes' },
        { resource: { name: 'tins', count: 2 } },
      ],
      'contracts/handlers.js': `import { HttpResponse, http } from 'msw'
        export default [http.get('/handled', () => HttpResponse.json('by msw'))]`,
      'a.stories.js': `import { get } from 'entente'
        const read = (url) => fetch(url).then((response) => (response.ok ? response.json() : 'none'))
        const look = async () => ({ user: await read('/user'), step: await read('/step'), notes: await read('/notes'), own: await read('/own') })
        export default {
          title: 'A',
          args: { n: 0 },
          parameters: { entente: { overrides: { user: { patch: { component: true } } } } },
          loaders: [look],
          render: (_, { loaded, mock }) => '<pre>' + JSON.stringify({ ...loaded, calls: mock.calls().length, cookies: mock.calls().at(-1).request.cookies }) + '</pre>',
        }
        export const Clean = {}
        export const Live = {
          parameters: { entente: { contracts: [get('/ws', undefined, { stream: 'websocket', messages: ['hello'] })] } },
          play() {
            window.heard = []
            new EventSource('/feed').onmessage = ({ data }) => heard.push(data)
            const socket = new WebSocket('/ws')
            socket.onmessage = ({ data }) => heard.push(data)
            socket.onclose = () => heard.push('closed')
          },
        }
        export const Messy = {
          parameters: { entente: { overrides: { user: { patch: { story: true } } }, contracts: [get('/own', 'own')], stores: { notes: [{ text: 'x' }], tins: [{ tea: 'y' }] } } },
          async play({ mock }) {
            await fetch('/in', { method: 'POST' })
            window.held = fetch('/never').catch(() => 'ended')
            mock.use('error')
            document.body.dataset.played = 'yes'
          },
        }`,
    },
  })

  test('parameters merge, loaders see them, and nothing leaks into the next story', async ({ page }) => {
    const shown = async () => JSON.parse(await previewOf(page).locator('#storybook-root pre').innerText())
    await page.goto(`${site.url}?path=/story/a--messy`)
    await expect(previewOf(page).locator('body')).toHaveAttribute('data-played')
    expect(await shown()).toMatchObject({
      user: { project: true, component: true, story: true },
      step: 1,
      notes: [{ id: 1, text: 'x' }],
      own: 'own',
    })
    const frame = page.frame({ url: /iframe\.html/ })
    await expect.poll(() => frame.evaluate(() => entente.calls('GET /never').length)).toBe(1)
    expect(await frame.evaluate(() => entente.store('tins').list())).toEqual([{ id: 1, tea: 'y' }])
    await page.getByRole('row', { name: 'Clean' }).click()
    await expect.poll(shown).toEqual({
      user: { project: true, component: true, story: false },
      step: 1,
      notes: [],
      own: 'none',
      calls: 4,
      cookies: {},
    })
    expect(await frame.evaluate(() => window.held)).toBe('ended')
  })

  test('an MSW handler answers in a story', async ({ page }) => {
    await page.goto(`${site.url}iframe.html?id=a--clean`)
    await expect(page.locator('#storybook-root pre')).toBeVisible()
    expect(await fetchIn(page, '/handled')).toBe('by msw')
  })

  test('a story hears a stream and a socket, and the next story ends its socket', async ({ page }) => {
    await page.goto(`${site.url}?path=/story/a--live`)
    await expect(previewOf(page).locator('#storybook-root pre')).toBeVisible()
    const heard = () => page.frame({ url: /iframe\.html/ }).evaluate(() => window.heard?.toSorted())
    await expect.poll(heard).toEqual(['hello', 'news'])
    await page.getByRole('row', { name: 'Clean' }).click()
    await expect.poll(heard).toContain('closed')
  })

  test('a scenario that was saved or linked does not change a story', async ({ page }) => {
    await page.goto(`${site.url}iframe.html?id=a--clean`)
    await page.evaluate(
      () =>
        new Promise((resolve) => {
          const opening = indexedDB.open('entente')
          opening.onupgradeneeded = () => opening.result.createObjectStore('state')
          opening.onsuccess = () => {
            const writing = opening.result.transaction('state', 'readwrite')
            writing.objectStore('state').put({ version: 1, scenarios: ['error'] }, 'entente:/ui/:choices')
            writing.oncomplete = resolve
          }
        }),
    )
    // A link would hide what is saved, so each has a visit of its own.
    for (const link of ['', '&entente=error']) {
      await page.goto(`${site.url}iframe.html?id=a--clean${link}`)
      await expect(page.locator('#storybook-root pre')).toContainText('"step":1')
    }
    await expect(page.locator('entente-panel')).toHaveCount(0)
  })
})
