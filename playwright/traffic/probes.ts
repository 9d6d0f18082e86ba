/** Ways in which an app uses a real backend. Each gives what it saw, to compare with a page that has no plugin. */
import { expect } from '@playwright/test'

/** Stands alone, so that a page can evaluate it. Gives where the audio is after a seek to 90 s. */
export function seek(url) {
  const audio = Object.assign(new Audio(), { preload: 'metadata', src: url })
  return new Promise((resolve) => {
    audio.onerror = () => resolve(audio.error.message)
    audio.onloadedmetadata = () => (audio.currentTime = 90)
    audio.onseeked = () => resolve(audio.currentTime)
  })
}

/** Stands alone too. Gives the upload's events, with repeats left out, and the share that the last one reports. */
export function upload(url) {
  const xhr = new XMLHttpRequest()
  const events = []
  for (const type of ['loadstart', 'progress', 'load', 'loadend', 'error'])
    xhr.upload.addEventListener(type, (event) => events.push(event))
  xhr.open('POST', url)
  xhr.send(new Blob([new Uint8Array(2_000_000)]))
  return new Promise((resolve) => {
    xhr.onloadend = () => {
      const types = events
        .map(({ type }) => type)
        .filter((type, at, all) => type !== 'progress' || all[at - 1] !== type)
      const { loaded, total } = events.findLast(({ type }) => type === 'progress') ?? {}
      resolve({ types, loaded, total })
    }
  })
}

export const WHOLE_UPLOAD = { types: ['loadstart', 'progress', 'load', 'loadend'], loaded: 2e6, total: 2e6 }

const allClosed = (seen) => expect.poll(() => seen.open, { timeout: 8000 }).toBe(0)

export const probes = {
  async 'an abort or a cancel closes a stream'(page, seen) {
    // Each kind more often than a browser has connections to one host.
    for (const [type, how] of [
      ['application/x-ndjson', 'abort'],
      ['application/x-ndjson', 'cancel'],
      ['text/plain', 'abort'],
    ]) {
      await page.evaluate(
        async ([type, how]) => {
          for (let turn = 0; turn < 7; turn++) {
            const controller = new AbortController()
            const { body } = await fetch(`/real/endless?type=${type}&${turn}`, { signal: controller.signal })
            const reader = body.getReader()
            await reader.read()
            await (how === 'abort' ? controller.abort() : reader.cancel())
          }
        },
        [type, how],
      )
      await allClosed(seen)
    }
    return seen.opened
  },

  async 'an abort before the headers closes the connection'(page, seen) {
    await page.evaluate(() => {
      const [controller, xhr] = [new AbortController(), new XMLHttpRequest()]
      window.ended = fetch('/real/silent?fetch', { signal: controller.signal }).catch(({ name }) => name)
      xhr.open('GET', '/real/silent?xhr')
      xhr.send()
      window.giveUp = () => [controller, xhr].map((one) => one.abort())
    })
    await expect.poll(() => seen.open).toBe(2)
    const ended = await page.evaluate(() => window.giveUp() && window.ended)
    await allClosed(seen)
    return ended
  },

  'audio seeks': (page) => page.evaluate(seek, '/real/song.wav'),

  'an upload reports its progress': (page) => page.evaluate(upload, '/real/echo'),

  async 'both sides get the same headers'(page) {
    const all = await page.evaluate(() => {
      const send = async (url, init) => {
        const response = await fetch(url, init)
        const { status, statusText, redirected, type } = response
        return { url: response.url, status, statusText, redirected, type, ...(await response.json()) }
      }
      return Promise.all([
        send('/real/echo?1'),
        send('/real/echo?2', { referrerPolicy: 'no-referrer' }),
        send('/real/echo?3', { referrerPolicy: 'origin', headers: { range: 'bytes=1-2', accept: 'a/b,c/d' } }),
        send('/real/echo?4', { method: 'PUT', body: 'text', referrer: '/from' }),
        send(new Request('/real/echo?5', { method: 'POST', body: new URLSearchParams('a=1'), credentials: 'omit' })),
        send('/real/moved'),
      ])
    })
    const origin = new URL(page.url()).host
    return JSON.parse(JSON.stringify(all).replaceAll(origin, 'app'))
  },
}

export async function leaveWithBeacons(page, seen) {
  await page.evaluate(() =>
    addEventListener('pagehide', () => {
      for (const n of [1, 2, 3, 4, 5]) {
        fetch('/real/beacon', { method: 'POST', keepalive: true, body: `fetch ${n}` })
        navigator.sendBeacon('/real/beacon', `beacon ${n}`)
      }
    }),
  )
  await page.goto(new URL('/other.html', page.url()).href)
  await expect.poll(() => seen.beacons.length, { timeout: 8000 }).toBe(10)
}
