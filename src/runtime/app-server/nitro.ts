/** Nuxt's `$fetch` hands a request for a path straight to the router of Nitro, its server. This lets the mock go first. */
import { isFrameworkCall } from '../../http/framework.ts'
import { answerLocally, currentContext } from './request-context.ts'

/** As much of Nitro and h3 as is used here, so that their types are no dependency. */
interface Event {
  path: string
  method: string
  headers: Headers
  node: { req: { body?: RequestInit['body'] } }
}

export interface Nitro {
  h3App: { stack: { route: string; handler(event: Event): Promise<Response | undefined> }[] }
  hooks: { hook(name: 'error', listener: (error: { statusCode?: number }, context: { event?: Event }) => void): void }
}

/** Such a request comes in an object that only looks like Node's. */
const isLocal = ({ node }: Event): boolean => '__unenv__' in node.req

export function answerInNitro({ h3App, hooks }: Nitro): void {
  h3App.stack.unshift({
    route: '/',
    async handler(event) {
      if (!isLocal(event) || isFrameworkCall(event.path, {})) return undefined
      const { method, headers, node } = event
      const init = { method, headers, body: node.req.body ?? undefined, duplex: 'half' } as const
      const url = (currentContext()?.origin ?? 'http://localhost') + event.path
      return answerLocally(new Request(url, init), async () => undefined)
    },
  })
  hooks.hook('error', ({ statusCode }, { event }) => {
    const context = currentContext()
    if (statusCode === 404 && event && isLocal(event))
      void context?.notFound?.(event.method, context.origin + event.path)
  })
}

/** The key of `answerInNitro` in `globalThis`. */
export const NITRO_HOOK = 'entente.nitro'
const ROUTES_BEGIN = 'h3App.use(createRouteRulesHandler('

/** A built server has no plugin of ours, so its code gets the call as it loads. Undefined for any other code. */
export function withNitroHook(code: string): string | undefined {
  if (!code.includes(ROUTES_BEGIN)) return undefined
  return code.replace(ROUTES_BEGIN, `globalThis[Symbol.for('${NITRO_HOOK}')]({ h3App, hooks }); $&`)
}
