/** What a routed request is to the page, which decides whether an agreement may answer it and whether it may go out. */
import type { Request } from '@playwright/test'
import { isTooling } from '../http/assets.ts'

const API_CALLS = ['fetch', 'xhr', 'eventsource', 'ping']
const CODE = ['script', 'stylesheet', 'font', 'manifest']

/**
 * `api` and `form` are misses when nothing matches. A `page` or an `asset`, such as an image, is answered if an
 * agreement is for it. `code` is never answered.
 */
export type Kind = 'api' | 'form' | 'page' | 'asset' | 'code'

/** The page's own site, or the navigation that takes it to one. */
export function isFirstParty(request: Request): boolean {
  const worker = request.serviceWorker()
  try {
    const frame = worker ? undefined : request.frame()
    if (request.isNavigationRequest() && !frame?.parentFrame()) return true
    const page = new URL(worker?.url() ?? (frame?.page().url() as string))
    return page.protocol === 'about:' || page.origin === new URL(request.url()).origin
  } catch {
    // A popup's first navigation comes before its frame.
    return request.isNavigationRequest()
  }
}

export function kindOf(request: Request): Kind {
  const type = request.resourceType()
  if (type === 'document') return request.method() === 'GET' ? 'page' : 'form'
  if (CODE.includes(type)) return 'code'
  const isApi =
    API_CALLS.includes(type) && !(isTooling(request.url(), request.headers().accept) && isFirstParty(request))
  return isApi ? 'api' : 'asset'
}
