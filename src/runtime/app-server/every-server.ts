/** Lets callers reach an app whose server we do not make, by standing before every HTTP server of this thread. */
import http, { type IncomingMessage, type ServerResponse } from 'node:http'
import https from 'node:https'
import { answerProbe, type Caller, takeCaller } from './caller.ts'
import { during, type RequestContext } from './request-context.ts'

type ContextOf = (caller: Caller, request: IncomingMessage, response: ServerResponse) => RequestContext

/** `usual` is the context of a request whose caller has no mock to relay to. */
export function watchEveryServer(contextOf: ContextOf, usual: RequestContext): void {
  for (const { prototype } of [http.Server, https.Server]) {
    const { emit } = prototype
    prototype.emit = function (this: http.Server, event: string, ...given: unknown[]): boolean {
      const go = (): boolean => Reflect.apply(emit, this, [event, ...given])
      if (event !== 'request' && event !== 'upgrade') return go()
      const [request, response] = given as [IncomingMessage, ServerResponse]
      const caller = takeCaller(request)
      if (event === 'upgrade') return go()
      if (answerProbe(request, response, true)) return true
      return during(caller?.port ? contextOf(caller, request, response) : usual, request, go)
    }
  }
}
