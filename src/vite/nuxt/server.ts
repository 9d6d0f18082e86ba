/** A Nitro plugin. In the thread where Nuxt renders, it relays the server's requests to the mock in Vite's thread. */
import { isLoopback } from '../../http/caller.ts'
import { watchEveryServer } from '../../runtime/app-server/every-server.ts'
import { answerInNitro, type Nitro } from '../../runtime/app-server/nitro.ts'
import { askRelay } from '../../runtime/app-server/relay.ts'
import { interceptAppRequests } from '../../runtime/app-server/request-context.ts'
import { urlOf } from '../../runtime/app-server/response.ts'

export default function relayRequests(nitro: Nitro): void {
  // A plugin cannot wait, so each request does.
  const intercepting = interceptAppRequests()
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
