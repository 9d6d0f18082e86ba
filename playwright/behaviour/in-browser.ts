/** What only a browser can show: its own cookies, headers, aborts and events. */
import { expect, test } from '../support/app.ts'
import { seek, upload, WHOLE_UPLOAD } from '../traffic/probes.ts'
import { jsonOf } from './everywhere.ts'

export async function runInBrowser(page, { send, call }, outcomes) {
  await test.step('reset takes cookies back, and HttpOnly hides one', async () => {
    await send('/s/in', { method: 'POST' })
    expect(await page.evaluate(() => document.cookie)).toBe('theme=dark')
    await page.reload()
    expect(jsonOf(await send('/s/me'))).toEqual({ sid: 'abc', theme: 'dark' })
    await call('reset')
    expect(jsonOf(await send('/s/me'))).toEqual({})
  })
  await test.step('a cookie with a prefix or Secure is kept, shown and sent', async () => {
    await send('/s/secure', { method: 'POST' })
    expect(jsonOf(await send('/s/me'))).toEqual({ '__Host-t': '1', '__Secure-u': '2', '__Host-hidden': '3' })
    expect((await page.evaluate(() => document.cookie)).split('; ').sort()).toEqual(['__Host-t=1', '__Secure-u=2'])
    await call('reset')
    expect(jsonOf(await send('/s/me'))).toEqual({})
  })
  await test.step("the app's own cookies go by their paths, and outlast a reload and a reset", async () => {
    const write = (...texts) =>
      page.evaluate((texts) => texts.map((text) => Reflect.set(document, 'cookie', text)), texts)
    await write('js=1; path=/s', 'other=2; path=/s/elsewhere', 'page=3; path=/index.html', 'all=4; path=/')
    await page.goto(new URL('/index.html', page.url()).href)
    await call('reset')
    expect(jsonOf(await send('/s/me'))).toEqual({ js: '1', all: '4' })
    await write('js=; path=/s; max-age=0', 'all=; path=/; max-age=0')
    expect(jsonOf(await send('/s/me'))).toEqual({})
  })
  await test.step('without credentials, a redirect neither sends nor keeps cookies', async () => {
    await send('/s/in', { method: 'POST' })
    const post = (url, credentials) =>
      page.evaluate(
        async ([url, credentials]) => (await fetch(url, { method: 'POST', credentials })).json(),
        [url, credentials],
      )
    expect(await post('/s/see-other', 'omit')).toEqual({})
    expect(jsonOf(await send('/s/me'))).toEqual({ sid: 'abc', theme: 'dark' })
    const elsewhere = 'https://api.shop.test/s/see-other'
    expect([await post(elsewhere, 'same-origin'), await post(elsewhere, 'include')]).toEqual([{}, { sid: 'hopped' }])
    await call('reset')
  })
  await test.step('an agreement sees the headers that the browser adds', async () => {
    const { language, agent } = await page.evaluate(() => ({
      language: navigator.language,
      agent: navigator.userAgent,
    }))
    expect(jsonOf(await send('/s/headers', { method: 'POST', body: 'four' }))).toEqual({
      language: expect.stringMatching(`^${language}`),
      accept: '*/*',
      agent,
      origin: new URL(page.url()).origin,
      referer: page.url(),
    })
  })
  await test.step('an upload ends at 100%', async () => {
    expect(await page.evaluate(upload, '/s/upload')).toEqual(WHOLE_UPLOAD)
  })
  await test.step('a redirect that must not be followed', async () => {
    const types = ['follow', 'manual', 'error'].map((redirect) =>
      page.evaluate(
        (redirect) =>
          fetch('/s/hop', { redirect }).then(
            (it) => it.redirected || it.type,
            (error) => error.name,
          ),
        redirect,
      ),
    )
    expect(await Promise.all(types)).toEqual([true, 'opaqueredirect', 'TypeError'])
  })
  await test.step('an abort ends a delay', async () => {
    await call('reset')
    await call('use', 'loading')
    await page.evaluate(() => {
      const [controller, xhr] = [new AbortController(), new XMLHttpRequest()]
      xhr.open('GET', '/s/sampled')
      window.ends = Promise.all([
        fetch('/s/file', { signal: controller.signal }).catch((error) => error.name),
        new Promise((done) => (xhr.onabort = ({ type }) => done(type))),
      ])
      xhr.send()
      window.stop = () => [controller, xhr].map((one) => one.abort())
    })
    await expect.poll(outcomes).toEqual(['pending', 'pending'])
    expect(await page.evaluate(() => window.stop() && window.ends)).toEqual(['AbortError', 'abort'])
    await expect.poll(outcomes).toEqual(['aborted', 'aborted'])
  })
}

/** Only a worker or Playwright can answer a media element. */
export async function runMedia(page) {
  await test.step('mocked audio seeks', async () => expect(await page.evaluate(seek, '/s/song')).toBe(90))
}

/** A function's open stream, which waits for the page to ask for each piece. */
export async function runStreams(page) {
  for (const how of ['abort', 'cancel', 'reset']) {
    await test.step(`a stream comes piece by piece, and ends at the ${how}`, async () => {
      const pieces = await page.evaluate(async (how) => {
        window.cancelled = false
        const body = new ReadableStream({
          start: (given) => (window.source = given),
          cancel: () => (window.cancelled = true),
        })
        const headers = { 'content-type': 'application/x-ndjson' }
        entente.add({ request: { path: `/s/stream/${how}` }, response: () => new Response(body, { headers }) })
        const push = (text) => window.source.enqueue(new TextEncoder().encode(text))
        const controller = new AbortController()
        push('1')
        const reader = (await fetch(`/s/stream/${how}`, { signal: controller.signal })).body.getReader()
        const read = async () => new TextDecoder().decode((await reader.read()).value)
        const first = await read()
        push('2')
        const pieces = [first, await read()]
        await { abort: () => controller.abort(), cancel: () => reader.cancel(), reset: () => entente.reset() }[how]()
        return [
          ...pieces,
          await reader.read().then(
            () => 'ended',
            () => 'broken',
          ),
        ]
      }, how)
      expect(pieces).toEqual(['1', '2', how === 'cancel' ? 'ended' : 'broken'])
      // Firefox notices that a reader has cancelled only when it has another piece for it.
      const isCancelled = (nudges) => window.cancelled || (nudges && window.source.enqueue(new Uint8Array(1)))
      await expect.poll(() => page.evaluate(isCancelled, how === 'cancel'), { timeout: 10_000 }).toBe(true)
    })
  }
}
