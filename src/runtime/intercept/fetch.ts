/**
 * Answers the global fetch. The interceptor of @mswjs/interceptors is not used for this: it fails a redirect of any
 * request with a body, unless its status is 303.
 */
import { toResponse } from '../../http/exchange.ts'
import { placed } from '../../http/placed.ts'
import { locationOf } from '../../http/redirect.ts'
import { BYPASS } from '../../mock/handlers.ts'
import type { Answerer } from '../../mock/offline.ts'
import { type Choose, pageUrl, sendAsClient } from './client.ts'
import { directly } from './direct.ts'

type Fetch = typeof fetch

/** As Node's own fetch reports a network error. */
const failure = (why: string): TypeError => new TypeError('fetch failed', { cause: new Error(why) })

async function answerFetch(answerer: Answerer, network: Fetch, ...[input, init]: Parameters<Fetch>): Promise<Response> {
  const page = pageUrl()
  const request = new Request(page && typeof input === 'string' ? new URL(input, page).href : input, init)
  // Node's own options, such as `dispatcher`, are no part of a Request.
  const { body: _, headers: __, ...options } = init ?? {}
  if (!/^https?:/.test(request.url)) return network(request, options)
  const accept = request.headers.get('accept') ?? ''
  if (BYPASS.test(accept)) {
    request.headers.set('accept', accept.replace(BYPASS, '') || '*/*')
    return network(request, options)
  }
  const { signal } = request
  signal.throwIfAborted()
  const { answer, last, hops } = await sendAsClient(answerer, request, signal)
  signal.throwIfAborted()
  if (!answer) throw failure('redirect count exceeded')
  // Tests that were written for msw 2 expect its words.
  if (answer.failed && answer.msw === 2) throw new TypeError('Failed to fetch')
  if (answer.failed) throw failure('the mock gave a network error')
  for (const [name, value] of Object.entries(hops ? {} : (answer.addedHeaders ?? {}))) request.headers.set(name, value)
  if (!answer.reply && !hops) return network(request, options)
  if (!answer.reply) {
    const { url, method, headers } = last
    const body = last.body === undefined ? undefined : await request.arrayBuffer()
    return placed(await network(url, { ...options, method, headers, body, signal }), { redirected: true })
  }
  if (request.redirect === 'error' && locationOf(answer.reply, last.url)) throw failure('unexpected redirect')
  return placed(toResponse(answer.reply), { url: last.url.split('#', 1)[0], redirected: hops > 0, type: 'basic' })
}

/** Gives the function that undoes the patch. */
export function patchFetch(choose: Choose): () => void {
  const original = globalThis.fetch
  const network: Fetch = (input, init) => directly(() => original(input, init))
  let isPatched = true
  const patched: Fetch = (input, init) => {
    const answerer = isPatched && choose()
    return answerer ? answerFetch(answerer, network, input, init) : original(input, init)
  }
  globalThis.fetch = patched
  return () => {
    isPatched = false
    // Another library may have wrapped ours since, and then its wrapper stays.
    if (globalThis.fetch === patched) globalThis.fetch = original
  }
}
