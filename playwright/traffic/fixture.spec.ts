/** Under the Playwright fixture, nothing reaches the backend unnoticed, and the page's own tools keep working. */
import { mergeTests } from '@playwright/test'
import { post } from 'entente'
import { expect, test as routed } from 'entente/playwright'
import { test as withApp } from '../support/app.ts'
import { realBackend } from './backend.ts'

const test = mergeTests(withApp, routed)
const FORM = (action) =>
  `<form method="post" action="${action}"><input name="text" value="hi"><button>Send</button></form>`

test.use({
  entente: {
    unmatched: 'reject',
    allow: ['/real/echo'],
    contracts: [
      post('/api/seen', 1),
      post('/api/form', '', { status: 303, headers: { location: '/done.html', 'set-cookie': 'sent=1; Path=/' } }),
    ],
  },
})

async function open(app, page) {
  const { seen, plugin } = realBackend()
  const files = {
    'public/done.html': 'Done',
    'public/form.html': FORM('/api/form'),
    'public/stray.html': FORM('/real/beacon'),
  }
  const { url } = await app(files, { options: false, vite: { plugins: [plugin] } })
  await page.goto(url)
  return { seen, url }
}

test('beacons and forms get their agreements, and are misses without one', async ({ app, page, mock }) => {
  const { seen, url } = await open(app, page)
  await page.evaluate(() => ['/api/seen', '/real/beacon'].map((url) => navigator.sendBeacon(url, 'hi')))
  await expect
    .poll(() =>
      mock
        .calls()
        .map(({ outcome }) => outcome)
        .sort(),
    )
    .toEqual(['answered', 'miss'])

  await page.goto(`${url}form.html`)
  await page.getByRole('button').click()
  await expect(page).toHaveURL(`${url}done.html`)
  await expect(mock).toHaveBeenRequested('POST /api/form', { body: { text: 'hi' } })
  expect(await page.evaluate(() => document.cookie)).toBe('sent=1')

  await page.goto(`${url}stray.html`)
  await page.getByRole('button').click()
  await expect(page.locator('body')).toContainText('No agreement matches POST /real/beacon')
  expect([mock.counts().misses, seen.beacons]).toEqual([2, []])
})

test("a blank frame has the browser's own fetch, and an allowed request gets no header of ours", async ({
  app,
  page,
}) => {
  await open(app, page)
  const text = await page.evaluate(() =>
    String(document.head.appendChild(document.createElement('iframe')).contentWindow.fetch),
  )
  expect(text).toBe('function fetch() { [native code] }')
  for (const init of [{ credentials: 'include' }, { credentials: 'omit', redirect: 'manual' }]) {
    const { headers } = await page.evaluate(async (init) => (await fetch('/real/echo', init)).json(), init)
    expect(Object.keys(headers)).toContain('accept')
    expect(JSON.stringify(headers)).not.toContain('entente')
  }
})
