import type { Engine } from '../mock/engine.ts'
import { readLimited, TOO_LARGE } from '../mock/exchange.ts'
import { withKits } from '../mock/kits.ts'
import type { Call } from '../mock/types.ts'
import { observed } from './compare.ts'
import { compareVariants } from './expect.ts'

/** Holds the fields and types of the real backend's answer against the agreement, and tells the journal. */
export async function noteDrift(engine: Engine, call: Call, response: Response): Promise<void> {
  const agreement = engine.catalogue.byId.get(call.agreement as string)
  const headers = [...response.headers]
  const streams = /event-stream/.test(response.headers.get('content-type') ?? '')
  if (streams) void response.body?.cancel()
  // The app may abort the request while its body is still coming.
  const bytes =
    response.body && !streams
      ? await readLimited(response.body).catch(() => TOO_LARGE as typeof TOO_LARGE)
      : new Uint8Array()
  if (!response.status || streams || bytes === TOO_LARGE) return
  const actual = observed(response.status, headers, bytes)
  if (agreement) {
    // A status that one of its scenarios gives is part of the contract.
    const variants = [[], ...[...agreement.scenarios.values(), ...agreement.sequence].map((overlay) => [overlay])]
    const how = { request: call.request, bound: call.values, mode: 'drift' } as const
    call.drift = await withKits(() => compareVariants(agreement, variants, actual, how))
  }
  call.duration = Date.now() - call.time
  engine.journal.respond(call, { status: actual.status, headers, body: actual.text ?? bytes }, actual.body)
  if (engine.journal.has(call)) engine.events.emit('entente:call', call)
}
