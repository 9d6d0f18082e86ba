/** What a page and our part of the worker tell each other. msw has messages of its own on the same channel. */
import type { RouteTable } from './route-table.ts'

/** A request that went to the network untouched. */
export interface Bypassed extends Pick<Request, 'url' | 'method' | 'credentials' | 'referrer'> {
  headers: [string, string][]
  /** Left out when it is too large to be worth a copy. */
  body?: Uint8Array<ArrayBuffer>
}

export type ToWorker =
  /** With no table, the page wants none of its requests. The worker confirms on the message's port. */
  | { type: 'entente:routes'; table?: RouteTable }
  /** The app has given up its requests with this `requestKey`. */
  | { type: 'entente:abort'; key: string }

export type ToPage =
  | { type: 'entente:bypassed'; request: Bypassed }
  /** The browser has restarted the worker, which lost the tables. */
  | { type: 'entente:send-routes' }
  /** This frame or web worker was started by the page. The page remembers it, as the worker may be restarted. */
  | { type: 'entente:child'; id: string }
  /** Is this frame or web worker the page's? The answer is a boolean on the message's port. */
  | { type: 'entente:whose'; id: string; url: string }

/** A URL with this fragment goes past the worker. */
export const DIRECT_FRAGMENT = 'entente-direct'

/** A page and the worker share no id for a request, so they name it by its method and URL. */
export const requestKey = (method: string, url: string): string => `${method.toUpperCase()} ${url.split('#', 1)[0]}`

/** Posts a message, and gives what comes back on its port. */
export function ask(target: { postMessage(message: unknown, ports: MessagePort[]): void }, message: ToWorker | ToPage) {
  return new Promise<unknown>((resolve) => {
    const { port1, port2 } = new MessageChannel()
    port1.onmessage = ({ data }) => {
      port1.close()
      resolve(data)
    }
    target.postMessage(message, [port2])
  })
}
