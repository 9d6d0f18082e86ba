/** Runs a response function, and reads what it gives as a response. */

import type { Base } from '../catalogue/body.ts'
import { refusing } from '../contract/fault.ts'
import { HEADERS, obeying, readLayer } from '../contract/layer.ts'
import type { Collection } from '../contract/model.ts'
import type { ResponseContext } from '../contract/types.ts'
import { withKits } from '../kits/download.ts'
import { copy, type Fields, isFields, lowerKeys, show } from '../values/json.ts'
import { renderBuilt } from '../values/matchers/make.ts'
import { type Occasion, scopeOf } from './reply.ts'
import type { Engine } from './session.ts'
import type { OwnStore, Stores } from './stores.ts'

/** What a resource's own functions get beyond the public context. */
export interface OwnContext extends ResponseContext {
  storeOf(collection: Collection): OwnStore
}

export function callFunction({ agreement, request }: Occasion, stores: Stores): unknown {
  const context = {
    store: (name: string) => stores.store(name),
    storeOf: (collection: Collection) => stores.store(stores.nameOf(collection)),
  }
  // The journal holds the request too, so the function gets a body that it may change.
  return agreement.respond?.({ ...request, body: copy(request.body) }, context as OwnContext)
}

async function fromResponse(response: Response): Promise<Fields> {
  if (response.type === 'error') return { fault: 'network' }
  const headers = {
    'content-type': null,
    ...Object.fromEntries(response.headers),
    'set-cookie': response.headers.getSetCookie(),
  }
  return { status: response.status, headers, body: new Uint8Array(await response.arrayBuffer()) }
}

/** What a function returned, awaited and with a Response read out. */
export async function settled(pending: unknown): Promise<unknown> {
  const result = await pending
  return typeof (result as Response | undefined)?.arrayBuffer === 'function' ? fromResponse(result as Response) : result
}

export function readResult(result: unknown, occasion: Occasion): Base {
  const keys = isFields(result) ? Object.keys(result) : []
  const { body, headers, notify, ...rest } = isFields(result) ? result : ({} as Fields)
  const scope = scopeOf(occasion, {}, { edits: [] })
  const base = refusing((reportAt): Base => {
    const report = reportAt('its result')
    const layer = readLayer(rest, report)
    const known = body !== undefined || headers || notify || Object.keys(layer).length
    if (!isFields(result) || (keys.length && !known && !keys.includes('body'))) {
      report([], `Expected a response, got ${show(result)}.`, 'Return { body: … }, with any other keys of a response.')
    }
    obeying({ headers }, { headers: HEADERS }, report)
    return layer
  })
  return {
    ...base,
    rendered: true,
    body: renderBuilt(body, scope),
    headers: lowerKeys(renderBuilt(headers ?? {}, scope, 'headers') as Base['headers']),
    notify: renderBuilt(notify, scope, 'notify') as Base['notify'],
  }
}

export async function resultOf(engine: Engine, occasion: Occasion): Promise<Base> {
  // The box keeps an async function's wait out of the guard, which other requests queue for.
  const [pending] = await engine.guardStores(() => [callFunction(occasion, engine.stores)])
  const fields = await settled(pending)
  return withKits(() => readResult(fields, occasion))
}
