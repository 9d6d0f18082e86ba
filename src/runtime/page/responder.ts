/** What a transport needs of the mock that answers a page. */
import type { Incoming } from '../../http/exchange.ts'
import type { Answer } from '../../mock/outcome.ts'

export interface PageAnswer extends Answer {
  /** Takes a copy of the real backend's response, `Response.error()`, or nothing when the app has given up. */
  observe?(response?: Response): void
  /** The request that this answers, when redirects led to it. */
  redirectedTo?: Incoming
}

export interface PageResponder {
  /** With `follows`, the mock's redirects are followed here. Otherwise that is left to the browser. */
  respond(request: Request, signal?: AbortSignal, follows?: boolean): Promise<PageAnswer>
  /** Whether the request must go to the network untouched. If so, its miss is noted. */
  bypasses(request: Request): boolean
}
