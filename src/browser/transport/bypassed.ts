/** Describes a request for the journal, without getting in the way of its trip to the network. */
import { fromRequest, TOO_LARGE } from '../../http/exchange.ts'
import type { Bypassed } from './messages.ts'

/** Call it before the request is sent. It reads a copy. */
export async function bypassedFrom(request: Request): Promise<Bypassed> {
  const { url, method, credentials, referrer, headers } = request
  const { body } = await fromRequest(request)
  return { url, method, credentials, referrer, headers: [...headers], body: body === TOO_LARGE ? undefined : body }
}
