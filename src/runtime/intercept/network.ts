/** Takes over the clients of this process. It knows no mock: each request goes to whoever its caller chooses. */
import { adaptRequestToDom } from '../../http/dom-request.ts'
import { patchWebSocket } from '../../http/socket-global.ts'
import type { Answerer } from '../../mock/offline.ts'
import type { Choose } from './client.ts'
import { isDirect } from './direct.ts'
import { patchFetch } from './fetch.ts'
import { patchHttp } from './http.ts'
import { patchUndici } from './undici.ts'
import { patchXhr } from './xhr.ts'

/** Newest first. All of them share one set of patches, so they may end in any order. */
let choosers: { choose: Choose }[] = []
let restores: (() => void)[] = []

function chooseAmongAll(): Answerer | undefined {
  if (isDirect()) return undefined
  for (const { choose } of choosers) {
    const answerer = choose()
    if (answerer) return answerer
  }
  return undefined
}

/** Gives the function that ends it. */
export function interceptRequests(choose: Choose): () => void {
  const own = { choose }
  if (!choosers.length)
    restores = [
      adaptRequestToDom(),
      patchFetch(chooseAmongAll),
      patchUndici(chooseAmongAll),
      patchHttp(chooseAmongAll),
      patchXhr(chooseAmongAll),
      patchWebSocket((url) => {
        const answerer = chooseAmongAll()
        return answerer?.hasSocket?.(url) ? (incoming) => answerer(incoming, true) : undefined
      }),
    ]
  choosers = [own, ...choosers]
  return () => {
    choosers = choosers.filter((other) => other !== own)
    if (!choosers.length) for (const restore of restores.splice(0).reverse()) restore()
  }
}
