/** The headers that a browser adds to a request after a script or a worker has seen it, and that a server would get. */
import type { Incoming } from '../../http/exchange.ts'

function acceptLanguage(): string {
  // Each language is followed by its base language, and weighs a tenth less than the one before.
  const { languages } = navigator
  const base = (tag?: string): string | undefined => tag?.split('-', 1)[0]
  const all = new Set(languages.flatMap((tag, at) => (base(languages[at + 1]) === base(tag) ? tag : [tag, base(tag)])))
  return [...all].map((tag, at) => (at ? `${tag};q=${Math.max(10 - at, 1) / 10}` : tag)).join()
}

/** For a URL as a Request gives it, which needs no parsing. */
export const isSameOrigin = (url: string): boolean => url.startsWith(`${origin}/`)

/** A worker is told the referrer. A page has only its policy, of which this knows the default and `no-referrer`. */
function refererOf({ url, referrer, referrerPolicy }: Sender): string {
  if (referrerPolicy === 'no-referrer') return ''
  if (referrer !== 'about:client') return referrer
  return isSameOrigin(url) ? (location.href.split('#', 1)[0] as string) : `${origin}/`
}

type Sender = Pick<Request, 'method' | 'url' | 'referrer'> & Partial<Pick<Request, 'referrerPolicy'>>

/** The headers that are the same for every request of this page. */
let constant: Record<string, string> | undefined

export function browserHeaders(request: Sender, body?: Incoming['body']): Record<string, string> {
  constant ??= { accept: '*/*', 'accept-language': acceptLanguage(), 'user-agent': navigator.userAgent }
  const headers = { ...constant }
  const referer = refererOf(request)
  if (referer) headers.referer = referer
  if ((request.method !== 'GET' && request.method !== 'HEAD') || !isSameOrigin(request.url)) headers.origin = origin
  if (body instanceof Uint8Array) headers['content-length'] = String(body.length)
  return headers
}
