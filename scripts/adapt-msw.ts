/**
 * The changes that our bundles make to msw. Each names the text that it replaces, so that a new version of msw which
 * has changed there fails the build.
 */
import { fileURLToPath } from 'node:url'
import type { Plugin } from 'rolldown'

const HOOKS = fileURLToPath(new URL('../src/browser/worker/msw-hooks.ts', import.meta.url))

type Change = [find: string | RegExp, replacement: string]

/** By the end of the file's path. */
const CHANGES: Record<string, Change[]> = {
  'mockServiceWorker.js': [
    [/^/, `import { findOwner, isWorthCopying, passOn } from ${JSON.stringify(HOOKS)}\n`],
    // msw gives a web worker's request to whichever tab is visible.
    ['await resolveMainClient(event)', 'await findOwner(event.clientId, activeClientIds)'],
    // It passes a request on with new headers, which loses the range and the referrer.
    [/^ {2}function passthrough\(data\) \{.*?^ {2}\}/ms, 'const passthrough = () => passOn(event, requestClone)'],
    // It copies each response for the page, and an unread copy holds the connection open.
    ['isEventStreamResponse ? null : response.clone()', 'isWorthCopying(response) ? response.clone() : null'],
    // The page needs no word of a response that it has made itself.
    [
      /if \((?=client && activeClientIds\.has\(client\.id\)\) \{\s+const serializedRequest)/,
      '$&!(IS_MOCKED_RESPONSE in response) && ',
    ],
  ],
  'browser/index.js': [
    // Of its sources of requests we use the worker alone. The others are most of its size.
    [/sources: \[supportsServiceWorker\(\) \? (new ServiceWorkerSource\(.*?\)) : .*\],/, 'sources: [$1],'],
    ['const defaultNetworkOptions = createDefaultNetworkOptions();', 'const defaultNetworkOptions = undefined;'],
    // This copy of each request is for handlers, and we have none.
    ['RequestHandler.cache.set(request, request.clone());', ''],
    // Plain requests and responses do. In the mode no-cors, which media have, a Request would lose its Range header.
    [
      'new FetchRequest(serializedRequest.url, { ...serializedRequest })',
      `new Request(serializedRequest.url, { ...serializedRequest, mode: undefined, cache: undefined,
        body: /^(GET|HEAD)$/.test(serializedRequest.method) ? null : serializedRequest.body })`,
    ],
    ['new FetchResponse(', 'new Response('],
    ['FetchResponse.isResponseWithBody(response.status)', '![204, 205, 304].includes(response.status)'],
    // The worker sends no word of a mocked response, at which msw would have let go of the frame.
    ['this.#frames.set(event.data.id, frame);', '$& frame.forget = () => this.#frames.delete(event.data.id);'],
    ['if (response) this.#respondWith(response);', 'this.forget(); $&'],
    // A body that is whole crosses to the worker much faster as bytes than as a stream.
    [
      'if (supportsReadableStreamTransfer())',
      'if (!response.headers.has("content-length") && supportsReadableStreamTransfer())',
    ],
    ['await response.clone().arrayBuffer()', 'await response.arrayBuffer()'],
    // We answer an error with a reply of our own.
    [/^\terrorWith\(reason\) \{.*?^\t\}/ms, ''],
  ],
  // A frame's `resolve` runs handlers.
  'interceptor-source.js': [
    [/^\tasync resolve\(.*?^\t\}/ms, ''],
    ['createRequestId()', 'crypto.randomUUID()'],
  ],
  // We keep cookies ourselves. msw's store would bring the whole public suffix list into the page.
  'cookie-store.js': [
    [/^import .* from "tough-cookie";$/m, ''],
    ['isNodeProcess() ? null : new CookieStore()', 'null'],
  ],
}

const LIBRARIES = /\/node_modules\/(msw|@mswjs\/interceptors)\//

export function adaptMsw(): Plugin {
  return {
    name: 'adapt-msw',
    transform(original, path) {
      const id = path.replaceAll('\\', '/')
      if (!LIBRARIES.test(id)) return null
      const name = Object.keys(CHANGES).find((end) => id.includes('/msw/lib/') && id.endsWith(`/${end}`))
      let code = original
      for (const [find, replacement] of CHANGES[name ?? ''] ?? []) {
        const changed = code.replace(find, replacement)
        if (changed === code) this.error(`msw's ${name} no longer has ${find}, so this plugin must change too.`)
        code = changed
      }
      // Only the worker does anything when it is merely imported.
      return { code, moduleSideEffects: name === 'mockServiceWorker.js' }
    },
  }
}
