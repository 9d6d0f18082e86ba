/** Gives a reply to the browser. */
import type { Route } from '@playwright/test'
import { corsHeaders } from '../http/cors.ts'
import type { Reply } from '../http/exchange.ts'
import { isStream } from '../http/stream.ts'

/** `asked` are the request's headers. */
export async function fulfil(
  route: Route,
  asked: Record<string, string>,
  { status, headers: pairs, body }: Reply,
): Promise<void> {
  const headers = new Map<string, string>()
  for (const [name, value] of pairs) {
    headers.set(name, headers.has(name) ? `${headers.get(name)}${name === 'set-cookie' ? '\n' : ', '}${value}` : value)
  }
  for (const [name, value] of asked.origin ? corsHeaders(asked, [...headers.keys()]) : []) headers.set(name, value)
  // Playwright can only answer in one piece.
  const whole = isStream(body)
    ? await new Response(body).arrayBuffer().then(
        (bytes) => new Uint8Array(bytes),
        () => undefined,
      )
    : body
  if (whole === undefined) return route.abort('failed')
  return route.fulfill({ status, headers: Object.fromEntries(headers), body: Buffer.from(whole ?? '') })
}
