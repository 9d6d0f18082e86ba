/** A Nitro plugin. In the thread where Nuxt renders, it relays the server's requests to the mock in Vite's thread. */
import { isLoopback } from '../http/caller.ts'
import { watchEveryServer } from '../node/app-server/every-server.ts'
import { answerInNitro, type Nitro } from '../node/app-server/nitro.ts'
import { askRelay } from '../node/app-server/relay.ts'
import { urlOf } from '../node/app-server/response.ts'
import { interceptVisits } from '../node/app-server/visit.ts'

export default function relayRequests(nitro: Nitro): void {
  // A plugin cannot wait, so each request does.
  const intercepting = interceptVisits()
  answerInNitro(nitro)
  nitro.h3App.stack.unshift({ route: '/', handler: () => intercepting.then(() => undefined) })
  watchEveryServer((caller, request) => {
    const { origin, hostname } = urlOf(request)
    return {
      origin,
      caller: isLoopback(hostname) ? caller.text : undefined,
      answerer: (incoming) => askRelay(caller, incoming),
      notFound: (method, url) => askRelay(caller, { method, url, headers: {}, notFound: true }),
    }
  }, {})
}
