/** A request that no agreement answers behaves as it does in a page that has no plugin. */
import { expect } from '../support/app.ts'
import { test } from '../support/firefox.ts'
import { realBackend, wav } from './backend.ts'
import { leaveWithBeacons, probes, WHOLE_UPLOAD } from './probes.ts'

const nearly = { request: { method: ['GET', 'POST', 'PUT'], path: '/real/:any', query: { never: 1 } }, response: {} }
const files = { 'public/real/song.wav': wav(), 'public/other.html': 'Other' }

const UNTOUCHED = 'no agreement has its path'
/** In the first, the request is never touched. In the others, the mock must see it before it goes on. */
const SITUATIONS = {
  [UNTOUCHED]: (mock) => mock,
  'an agreement has its path': (mock, nearly) => mock.add(nearly),
  'it is live': (mock) => mock.use('live'),
}

async function observe(app, page, options, situation) {
  const { seen, plugin } = realBackend()
  const contracts = { 'contracts/a.yaml': 'request: { path: /api/a }\nresponse: { body: mocked }' }
  const { url } = await app({ ...files, ...contracts }, { options, vite: { plugins: [plugin] } })
  await page.goto(url)
  if (options) {
    expect(await page.evaluate(async () => (await fetch('/api/a')).json())).toBe('mocked')
    await page.evaluate(`void (${SITUATIONS[situation]})(entente, ${JSON.stringify(nearly)})`)
    await page.evaluate(() => fetch('/api/a').then(() => {}))
  }
  const saw = {}
  for (const [name, probe] of Object.entries(probes)) saw[name] = await test.step(name, () => probe(page, seen))
  if (!situation || situation === UNTOUCHED) await leaveWithBeacons(page, seen)
  return saw
}

/** Chromium sends none with a request that a service worker makes. */
const withoutClientHints = (saw) =>
  JSON.parse(JSON.stringify(saw, (name, value) => (name.startsWith('sec-ch-') ? undefined : value)))

async function compareWithControl(app, page, transport) {
  const control = await test.step('with no plugin', () => observe(app, page, false))
  expect(control).toMatchObject({ 'audio seeks': 90, 'an upload reports its progress': WHOLE_UPLOAD })
  for (const situation of Object.keys(SITUATIONS)) {
    await test.step(situation, async () => {
      const saw = await observe(app, page, { transport, panel: false }, situation)
      const isExact = transport === 'page' || situation === UNTOUCHED
      expect.soft(saw, situation).toEqual(isExact ? control : withoutClientHints(control))
    })
  }
}

for (const transport of ['worker', 'page'])
  test(`real traffic is unharmed by the ${transport}`, ({ app, page }) => compareWithControl(app, page, transport))

test('real traffic is unharmed by the worker in Firefox', ({ app, firefox }) =>
  compareWithControl(app, firefox, 'worker'))
