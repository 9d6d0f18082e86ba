/** The setup file's work in browser mode. */

import { isTooling } from '../http/assets.ts'
import { sendsCredentials } from '../http/cookies.ts'
import { fromRequest } from '../http/exchange.ts'
import { followRedirects } from '../http/redirect.ts'
import { patchWebSocket } from '../http/socket-global.ts'
import type { Answerer } from '../mock/offline.ts'
import { unpack } from '../runtime/packed/unpack.ts'
import { browserHeaders } from '../runtime/page/browser-headers.ts'
import { PageCookies } from '../runtime/page/cookies.ts'
import { patchEventSource } from '../runtime/page/event-source.ts'
import { installGate } from '../runtime/page/gate.ts'
import { interceptInPage } from '../runtime/page/page-transport.ts'
import { type SetUp, TestFile } from './test-file.ts'

export { adaptRequestToDom } from '../http/dom-request.ts'

function isVitestsOwn({ url, headers }: Request): boolean {
  const { origin, pathname } = new URL(url)
  return origin === location.origin && (pathname.startsWith('/__vitest') || isTooling(url, headers.get('accept') ?? ''))
}

function intercept(choose: () => Answerer): () => void {
  const gate = installGate()
  interceptInPage(gate, {
    bypasses: isVitestsOwn,
    async respond(request, signal, follows = false) {
      const answerer = choose()
      const first = { ...(await fromRequest(request)), signal }
      first.headers = { ...browserHeaders(request, first.body), ...first.headers }
      const { answer, last, hops } = await followRedirects(first, follows, (one) =>
        answerer(one, sendsCredentials(request.credentials, new URL(one.url), location.origin)),
      )
      return answer ? { ...answer, redirectedTo: hops ? last : undefined } : { failed: true }
    },
  })
  gate.open()
  const restores = [
    patchEventSource(() => true),
    patchWebSocket((url) => {
      const answerer = choose()
      return answerer.hasSocket?.(url) ? (incoming) => answerer(incoming, true) : undefined
    }),
  ]
  // The next file's transport takes the place of this one.
  return () => {
    for (const restore of restores) restore()
  }
}

export const setUp: SetUp = async (path, packed, importFile) => {
  if (!packed)
    throw new Error("In browser mode, entente/vitest needs the plugin. Add entente() to the config's plugins.")
  // A browser cannot tell which test is calling, so concurrent tests take turns.
  let turn: Promise<unknown> = Promise.resolve()
  const unpacked = await unpack(packed, (file) => importFile(`/@fs/${file.replace(/^\//, '')}`))
  return new TestFile(
    path,
    unpacked,
    {
      makeJar: () => new PageCookies(),
      run(_, test) {
        const ended = turn.then(test)
        turn = ended.catch(() => {})
        return ended
      },
      caller: () => undefined,
      intercept,
    },
    !!packed.used,
  )
}
