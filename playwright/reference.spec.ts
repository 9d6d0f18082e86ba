import { execFile } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { test as base, expect } from '@playwright/test'
import axe from 'axe-core'
import { SHOP } from '../test/export/shop.ts'
import { makeFolder, REPO } from '../test/support/folder.ts'

const run = promisify(execFile)

const test = base.extend({
  /** Writes the page of these contracts and opens it. It must make no request and log no error. */
  open: async ({ page }, use) => {
    const folder = makeFolder()
    const url = pathToFileURL(folder.path('api.html')).href
    const noise = []
    page.on('request', (request) => request.url().startsWith(url) || noise.push(request.url()))
    page.on('console', (message) => noise.push(message.text()))
    page.on('pageerror', (error) => noise.push(error.message))
    await use(async (files, ...args) => {
      folder.write(files)
      await run(process.execPath, [join(REPO, 'dist/node/cli.js'), 'docs', ...args], { cwd: folder.root })
      await page.goto(url)
    })
    folder.remove()
    expect(noise).toEqual([])
  },
})

test('it shows groups, descriptions, parameters and an example for each scenario', async ({ page, open }) => {
  await open(SHOP, '--title', 'Shop')
  await expect(page).toHaveTitle('Shop')
  await expect(page.locator('h2')).toHaveText(['Orders', 'planning', 'files', 'Schemas'])
  const order = page.locator('#order')
  await expect(order.locator('em')).toHaveText('tax')
  await expect(order.getByRole('link', { name: 'the guide' })).toHaveAttribute('href', 'https://shop.test/guide')
  await expect(order.getByRole('row')).toContainText([
    /id\s+path, required\s+integer\s+The number on the receipt/,
    /expand\s+query, optional\s+boolean\s+Adds each product/,
    /total\s+required\s+number ≥ 1, < 500/,
  ])
  await expect(order.locator('details')).toHaveText([
    /default\s+200 OK.*"id": 7/s,
    /missing.*404 Not Found.*no such order/s,
    /free.*Takes 3600000 ms.*"total": 1,/s,
    /broken.*on purpose.*"total": "none"/s,
    /down.*network error/s,
    /stuck.*never comes/s,
  ])
  await expect(order.getByText('no such order')).toBeHidden()
  await order.locator('summary', { hasText: 'missing' }).click()
  await expect(order.getByText('no such order')).toBeVisible()
  await expect(page.locator('#GET-files-name')).toContainText('6 bytes of image/png')
})

test('search narrows the page and the contents, and a link leads out of it', async ({ page, open }) => {
  await open(SHOP)
  const shown = page.locator('article:visible h3')
  await page.keyboard.press('/')
  await page.keyboard.type('POST coupon')
  await expect(shown).toHaveText(['Place an order'])
  await expect(page.getByRole('navigation').getByRole('link')).toHaveText([/Place an order/])
  await expect(page.getByRole('status')).toHaveText(/^1 of \d+$/)
  await page.locator('#checkout').getByRole('link', { name: 'Line' }).first().click()
  await expect(page.getByRole('heading', { name: 'Line', exact: true })).toBeInViewport()
  await page.getByRole('searchbox').fill('zebra')
  await expect(page.getByRole('main')).toHaveText('Nothing matches that search.', { useInnerText: true })
})

test('it has no accessibility findings and no sideways scroll: light and wide, dark and narrow', async ({
  page,
  open,
}) => {
  await open(SHOP)
  await page.evaluate(axe.source)
  const backgrounds = new Set()
  for (const [colorScheme, width] of [
    ['light', 1440],
    ['dark', 360],
  ]) {
    await page.emulateMedia({ colorScheme })
    await page.setViewportSize({ width, height: 800 })
    await expect(page.locator('nav details')).toHaveJSProperty('open', width > 360)
    const found = await page.evaluate(async () => {
      for (const details of document.querySelectorAll('details')) details.open = true
      // axe skips what the browser has not laid out.
      for (const article of document.querySelectorAll('article')) article.style.contentVisibility = 'visible'
      const { violations } = await window.axe.run()
      return {
        findings: violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        width: document.documentElement.scrollWidth,
        background: getComputedStyle(document.body).backgroundColor,
      }
    })
    expect(found).toMatchObject({ findings: [], width })
    backgrounds.add(found.background)
  }
  expect(backgrounds.size).toBe(2)
})

test('contract text stays text', async ({ page, open }) => {
  const text = `"'></script></style></title><img src=x onerror=alert(1)><marquee>`
  const description = [
    text,
    '<script>alert(1)</script>',
    `inline <code><marquee x</code> <pre>${text}`,
    '[a](javascript:alert(1)) [b](JaVa&#115;cript:alert(1)) <javascript:alert(1)> [c][d] ![e](data:text/html,x)',
    '[d]: vbscript:x',
    '![picture](https://shop.test/a.png"onerror="alert(1))',
    `\`\`\`${text}\n${text}\n\`\`\``,
  ].join('\n\n')
  const schema = { properties: { [text]: { description, enum: [text], pattern: '<marquee>|.' } } }
  const request = {
    path: '/<marquee>',
    query: { [text]: text },
    schema,
    'x-parameters': [{ name: text, in: 'cookie', type: text, description }],
  }
  const response = { headers: { 'x-a': text }, body: { [text]: text }, activate: text }
  const scenarios = { [text]: { status: 500, headers: { 'content-type': 'text/html' }, body: text } }
  await open(
    { 'contracts.json': { id: text, title: text, tags: text, description, request, response, scenarios } },
    '--title',
    text,
  )
  await expect(page).toHaveTitle(text)
  await expect(page.locator('h1, h2, h3, summary [data-find]')).toHaveText([text, text, text, text])
  await expect(page.locator('.prose').first()).toContainText('<script>alert(1)</script>')
  await expect(page.locator('img, marquee, [onerror], main script')).toHaveCount(0)
  await expect(page.locator('a:not([href^="#"], [href^="https://shop.test/"])')).toHaveCount(0)
})

test('a copied curl line sends the example request, whatever is in it', async ({ page, context, open }) => {
  const text = `@it's "$(echo no)" \`echo no\` \\n $HOME ! {a,b} [1-2] é`
  const got = []
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request
    got.push({ method, url: decodeURIComponent(url), note: headers['x-note'], body: String(await buffer(request)) })
    response.end()
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  try {
    const requests = [
      {
        method: 'PUT',
        path: '/a/:id',
        query: { q: text },
        headers: { 'x-note': "it's $HOME" },
        body: { text },
        values: { id: text },
      },
      { method: 'POST', path: '/b', body: `${text}\r\n\tend\n` },
      { method: 'HEAD', path: '/c[1]' },
    ]
    await open(
      { 'contracts.json': requests.map((request) => ({ request, response: {} })) },
      '--origin',
      `http://127.0.0.1:${server.address().port}`,
    )
    await context.grantPermissions(['clipboard-read', 'clipboard-write'])
    for (const button of await page.getByRole('button').all()) {
      await button.click()
      await expect(button).toHaveText('Copied')
      await run('bash', ['-c', await page.evaluate(() => navigator.clipboard.readText())], {
        env: { ...process.env, no_proxy: '*' },
      })
    }
    expect(got).toEqual([
      { method: 'PUT', url: `/a/${text}?q=${text}`, note: "it's $HOME", body: JSON.stringify({ text }) },
      { method: 'POST', url: '/b', body: `${text}\r\n\tend\n` },
      { method: 'HEAD', url: '/c[1]', body: '' },
    ])
  } finally {
    server.close()
  }
})
