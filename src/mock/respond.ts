/** Runs a response function, and reads what it gives as a response. */

import { boundRecords, otherBindings } from '../catalogue/bindings.ts'
import type { Base } from '../catalogue/body.ts'
import { librariesOfOverlay } from '../catalogue/needs.ts'
import { refusing } from '../contract/fault.ts'
import { overlay as OVERLAY } from '../contract/keys/response.ts'
import { checkKeys, FREE_KEY } from '../contract/keys/section.ts'
import { readOverlay } from '../contract/overlay.ts'
import type { ResponseContext } from '../contract/types.ts'
import { cancelStream, isStream } from '../http/stream.ts'
import { storeOf } from '../records/store.ts'
import type { Stores } from '../records/stores.ts'
import type { Fields } from '../values/json.ts'
import { copy, isFields, lowerKeys, mapFields, show } from '../values/json.ts'
import type { LibraryName } from '../values/lazy.ts'
import { loadLibraries } from '../values/lazy.ts'
import { mapBuilt } from '../values/template/built.ts'
import { render } from '../values/template/compile.ts'
import { nameOf } from './outcome.ts'
import { CANCELLED } from './pending.ts'
import type { Match } from './reply.ts'
import { scopeOf } from './reply.ts'
import type { Session } from './session.ts'
import { readResultMessages } from './streams/result.ts'
import { tokenOf } from './token.ts'
import { isResponse, readWebResult } from './web-result.ts'

/** A function may throw its answer, as the loaders of routers do. */
function caught(thrown: unknown): Response {
  if (isResponse(thrown)) return thrown
  throw thrown
}

function contextOf({ agreement, bound }: Match, stores: Stores): ResponseContext {
  const { action, auth } = agreement
  const names = action ? [...boundRecords(agreement).keys(), ...Object.keys(otherBindings(agreement))] : []
  const key = auth ? stores.model(auth.store).key : 'id'
  return {
    user: auth ? copy(bound.user ?? null) : null,
    bound: copy(Object.fromEntries(names.map((name) => [name, bound[name]]))),
    store: (name) => storeOf(stores, name) as never,
    token(user) {
      const id = isFields(user) ? user[key] : user
      if (id == null) throw new Error(`context.token takes a user or a user's ${key}, and got ${show(user)}`)
      return tokenOf(id)
    },
  }
}

export function callFunction(match: Match, stores: Stores): unknown {
  const { agreement, request } = match
  // The journal holds the request too, so the function gets a body that it may change.
  try {
    return agreement.respond?.({ ...request, body: copy(request.body) }, contextOf(match, stores))
  } catch (thrown) {
    return caught(thrown)
  }
}

/** Reads what a function returned. Its body may be a stream, which the caller must read or cancel. */
export async function readResult(pending: unknown, match: Match, warn?: (message: string) => void): Promise<Base> {
  const { result, ...ofResponse } = await readWebResult(await Promise.resolve(pending).catch(caught))
  const keys = isFields(result) ? Object.keys(result) : []
  const { body, headers, notify, messages, ...rest } = isFields(result) ? result : ({} as Fields)
  const base = refusing((reportAt): Base => {
    const report = reportAt('its result')
    const overlay = readOverlay(rest, report)
    const known = body !== undefined || headers || notify || Object.keys(overlay).length
    if (!isFields(result) || (keys.length && !known && !keys.includes('body')))
      report([], `Expected a response, got ${show(result)}.`, 'Return { body: … }, with any other keys of a response.')
    checkKeys({ headers: isFields(headers) ? mapFields(headers, () => '') : headers }, OVERLAY, report)
    return overlay
  })
  const unknown = keys.filter((key) => !Object.hasOwn(OVERLAY.keys, key) && !FREE_KEY.test(key))
  if (unknown.length) {
    const ignored = `returned ${unknown.map(show).join(', ')}, which a response does not have`
    warn?.(`The function of ${nameOf(match.agreement)} ${ignored}. To send it all as data, return { body: { … } }.`)
  }
  const isData = !isStream(body) && !ArrayBuffer.isView(body) && ofResponse.verbatim === undefined
  await loadLibraries(librariesOfResult(base, { body: isData && body, headers, notify }))
  const scope = scopeOf(match, {}, { edits: [] })
  const made = (value: unknown, at?: string): unknown =>
    mapBuilt(value, (matcher, place) => render(matcher, scope, place), at)
  return {
    ...base,
    ...ofResponse,
    ...(base.stream && (await readResultMessages(messages, scope))),
    rendered: true,
    body: isData ? made(body) : body,
    headers: lowerKeys(made(headers ?? {}, 'headers') as Base['headers']),
    notify: made(notify, 'notify') as Base['notify'],
  }
}

function* librariesOfResult(base: Base, data: Fields): Generator<LibraryName> {
  const matchers: object[] = []
  for (const [key, part] of Object.entries(data)) mapBuilt(part, (matcher) => matchers.push(matcher), key)
  yield* librariesOfOverlay({ ...base, body: matchers })
}

/** An abort or a reset ends the wait for the function, and cancels a stream that it gives. */
export async function runFunction(
  session: Session,
  match: Match,
  signal?: AbortSignal,
): Promise<Base | typeof CANCELLED> {
  // The box keeps an async function's wait out of the guard, which other requests queue for.
  const [returned] = await session.guardStores(() => [callFunction(match, session.stores)])
  const reading = readResult(returned, match, (message) => session.warnOnce(message))
  const base = await session.pending.race(reading, signal)
  if (base !== CANCELLED)
    return isStream(base.body) ? { ...base, body: session.pending.stream(base.body, signal) } : base
  reading.then(({ body }) => isStream(body) && cancelStream(body)).catch(() => {})
  return base
}
