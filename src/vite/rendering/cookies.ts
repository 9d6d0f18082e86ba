/** Makes the mock's HttpOnly cookies, which a page keeps in a jar, and the browser's own ones look like one set. */
import type { IncomingMessage, ServerResponse } from 'node:http'
import { type Cookie, readSetCookie } from '../../http/cookies.ts'
import type { Reply } from '../../http/exchange.ts'
import { setRequestHeader } from '../../runtime/app-server/caller.ts'
import { listOf } from '../../values/json.ts'
import type { Browser } from './browser.ts'

/** A shorter text could be in a body by chance. */
const SHORTEST_TOKEN = 8

const nameOf = (pair: string): string => pair.split('=', 1)[0] as string

/** The Cookie header that the request would have if a real server had set the jar's cookies. */
export function withJar({ jar }: Browser, request: IncomingMessage, url: URL): string {
  const kept = jar.headerFor(url).split('; ').filter(Boolean)
  const names = kept.map(nameOf)
  const sent = request.headers.cookie?.split(/;\s*/) ?? []
  return [...kept, ...sent.filter((pair) => !names.includes(nameOf(pair)))].join('; ')
}

export function addJar(browser: Browser, request: IncomingMessage, url: URL): void {
  if (browser.jar.all.length) setRequestHeader(request, 'cookie', withJar(browser, request, url))
}

function gave({ headers, body }: Reply, value: string, url: URL): boolean {
  if (headers.some(([name, text]) => name === 'set-cookie' && readSetCookie(text, url).value === value)) return true
  return value.length >= SHORTEST_TOKEN && typeof body === 'string' && body.includes(value)
}

/** Of the cookies that a response sets, notes those that came from the mock. The app's own secrets stay unread. */
export function noteMockCookies(browser: Browser, response: ServerResponse, url: URL, replies: Reply[]): void {
  for (const text of listOf<string>(response.getHeader('set-cookie') as string[] | undefined)) {
    const { name, value, path } = readSetCookie(text, url)
    if (replies.some((reply) => gave(reply, value, url))) browser.noteCookie(text, url)
    else if (browser.jar.all.some((one) => one.name === name && one.path === path))
      browser.noteCookie(
        text
          .replace(/=[^;]*/, '=')
          .replace(/;\s*max-age=[^;]*/gi, '')
          .concat('; Max-Age=0'),
        url,
      )
  }
}

/** Removes from the browser those cookies that the page's jar had `before`, and has lost. */
export function expireLost({ jar }: Browser, before: Cookie[], response: ServerResponse): void {
  for (const { name, path, secure, httpOnly } of before) {
    if (httpOnly && !jar.all.some((one) => one.name === name && one.path === path))
      response.appendHeader('set-cookie', `${name}=; Path=${path}; Max-Age=0${secure ? '; Secure' : ''}`)
  }
}
