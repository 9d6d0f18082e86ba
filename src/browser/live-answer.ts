/** Follows a call to the real backend, and notes in the journal what came of it. */
import { readLimited, TOO_LARGE } from '../http/exchange.ts'
import { isJsonType } from '../http/media-type.ts'
import type { Session } from '../mock/session.ts'
import type { Call } from '../mock/types.ts'
import { isWorthCopying } from '../runtime/page/watch-response.ts'

const GATEWAY_STATUSES = [502, 503, 504]

/** Whether this is what a dev server or a proxy says in place of a backend that is not there. */
function isStandIn(session: Session, call: Call, { status, headers }: Response, isEmpty: boolean): boolean {
  const type = headers.get('content-type') ?? ''
  if (status === 500) return isEmpty
  if (GATEWAY_STATUSES.includes(status)) return !isJsonType(type)
  const promised = call.agreement && session.catalogue.find(call.agreement)?.response.headers?.['content-type']
  return /html/.test(type) && !/html/.test(`${call.request.headers.accept} ${promised}`)
}

async function noteResponse(session: Session, call: Call, response: Response): Promise<void> {
  const { status, body } = response
  const headers = [...response.headers]
  if (!isWorthCopying(response))
    return session.journal.respond(call, { status, headers, body: new ReadableStream() }, undefined)
  // The app may abort the request while its body is still coming.
  const bytes = body ? await readLimited(body).catch(() => TOO_LARGE as typeof TOO_LARGE) : new Uint8Array()
  if (bytes === TOO_LARGE)
    return session.journal.respond(call, { status, headers, body: new ReadableStream() }, undefined)
  const { driftOf, observed } = await import('../verify/drift.ts')
  const actual = observed(status, headers, bytes)
  if (isStandIn(session, call, response, !bytes.length)) call.noBackend = true
  else call.drift = await driftOf(session, call, actual)
  session.journal.respond(call, { status, headers, body: actual.text ?? bytes }, actual.body)
}

/** The call has no duration until the returned function gets the response, or nothing when the app has given up. */
export function followLive(session: Session, call: Call): (response?: Response) => void {
  let isWaiting = true
  call.duration = undefined
  async function end(response?: Response): Promise<void> {
    const duration = Date.now() - call.time
    if (response?.type === 'error') call.noBackend = true
    else if (response?.status) await noteResponse(session, call, response)
    else if (!response && !call.miss) call.outcome = 'aborted'
    call.duration = duration
    if (session.journal.has(call)) session.events.emit('entente:call', call)
  }
  return (response) => {
    if (isWaiting) void end(response)
    isWaiting = false
  }
}
