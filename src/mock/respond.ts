/** Runs a response function, and reads what it gives as a response. */

import type { Base } from '../catalogue/body.ts'
import { librariesOfLayer } from '../catalogue/needs.ts'
import { refusing } from '../contract/fault.ts'
import { overlay as OVERLAY } from '../contract/keys/response.ts'
import { checkKeys } from '../contract/keys/section.ts'
import { readLayer } from '../contract/layer.ts'
import { cancelStream, isStream, wholeOrStream } from '../http/stream.ts'
import type { Fields } from '../values/json.ts'
import { copy, isFields, lowerKeys, mapFields, show } from '../values/json.ts'
import type { LibraryName } from '../values/lazy.ts'
import { loadLibraries } from '../values/lazy.ts'
import { mapBuilt } from '../values/template/built.ts'
import { render } from '../values/template/compile.ts'
import { CANCELLED } from './pending.ts'
import type { Match } from './reply.ts'
import { scopeOf } from './reply.ts'
import { serveResource } from './rest.ts'
import type { Session } from './session.ts'
import type { Stores } from './stores.ts'

export function callFunction({ agreement, request }: Match, stores: Stores): unknown {
  if (agreement.resource) return serveResource(agreement.resource, request, stores)
  // The journal holds the request too, so the function gets a body that it may change.
  return agreement.respond?.({ ...request, body: copy(request.body) }, { store: (name) => stores.store(name) as never })
}

async function fromResponse(response: Response): Promise<Fields> {
  if (response.type === 'error') return { fault: 'network' }
  const headers = {
    'content-type': null,
    ...Object.fromEntries(response.headers),
    'set-cookie': response.headers.getSetCookie(),
  }
  return {
    status: response.status,
    headers,
    body: response.body ? await wholeOrStream(response.body) : new Uint8Array(),
  }
}

/** Reads what a function returned. Its body may be a stream, which the caller must read or cancel. */
export async function readResult(pending: unknown, match: Match): Promise<Base> {
  const returned = await pending
  const isResponse = typeof (returned as Response | undefined)?.arrayBuffer === 'function'
  const result = isResponse ? await fromResponse(returned as Response) : returned
  const keys = isFields(result) ? Object.keys(result) : []
  const { body, headers, notify, ...rest } = isFields(result) ? result : ({} as Fields)
  const base = refusing((reportAt): Base => {
    const report = reportAt('its result')
    const layer = readLayer(rest, report)
    const known = body !== undefined || headers || notify || Object.keys(layer).length
    if (!isFields(result) || (keys.length && !known && !keys.includes('body')))
      report([], `Expected a response, got ${show(result)}.`, 'Return { body: … }, with any other keys of a response.')
    checkKeys({ headers: isFields(headers) ? mapFields(headers, () => '') : headers }, OVERLAY, report)
    return layer
  })
  await loadLibraries(librariesOfResult(base, [body, headers, notify]))
  const scope = scopeOf(match, {}, { edits: [] })
  const made = (value: unknown, at?: string): unknown =>
    mapBuilt(value, (matcher, place) => render(matcher, scope, place), at)
  return {
    ...base,
    rendered: true,
    body: made(body),
    headers: lowerKeys(made(headers ?? {}, 'headers') as Base['headers']),
    notify: made(notify, 'notify') as Base['notify'],
  }
}

function* librariesOfResult(base: Base, data: unknown): Generator<LibraryName> {
  const matchers: object[] = []
  mapBuilt(data, (matcher) => matchers.push(matcher))
  yield* librariesOfLayer({ ...base, body: matchers })
}

/** An abort or a reset ends the wait for the function, and cancels a stream that it gives. */
export async function runFunction(
  session: Session,
  match: Match,
  signal?: AbortSignal,
): Promise<Base | typeof CANCELLED> {
  // The box keeps an async function's wait out of the guard, which other requests queue for.
  const [returned] = await session.guardStores(() => [callFunction(match, session.stores)])
  const reading = readResult(returned, match)
  const base = await session.pending.race(reading, signal)
  if (base !== CANCELLED)
    return isStream(base.body) ? { ...base, body: session.pending.stream(base.body, signal) } : base
  reading.then(({ body }) => isStream(body) && cancelStream(body)).catch(() => {})
  return base
}
