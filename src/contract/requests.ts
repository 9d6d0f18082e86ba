/** Tells which requests entries answer, without reading the rest of their agreements. */

import { type Fields, isFields, listOf, own } from '../values/json.ts'
import { isMatcher } from '../values/matchers/define.ts'
import { readRequest } from './agreement.ts'
import { kindOf } from './entries.ts'
import type { RequestModel, Surroundings } from './model.ts'
import { normalise, TOP, within } from './normalise.ts'

/** Faults are left for the full reading to report. */
const ignore = (): void => {}

/** Each request with the entry that has it. For a resource, that is the one entry of all its requests. */
export function requestsIn(entry: unknown, around: Surroundings = TOP): { request: RequestModel; written: Fields }[] {
  if (!isFields(entry)) return []
  const kind = kindOf(entry)
  if (kind === 'namespace')
    return listOf(entry.contracts).flatMap((one) => requestsIn(one, within(entry, around, ignore)))
  const requests =
    kind === 'agreement'
      ? listOf<RequestModel>(isFields(entry.request) ? readRequest(entry.request, around, ignore) : undefined)
      : normalise({ namespace: around.prefix, host: around.host, contracts: [entry] }, ignore).map((one) => one.request)
  return requests.map((request) => ({ request, written: entry }))
}

/** Whether every request with this method and path matches, so that an agreement behind this one is never reached. */
export function takesAll({ host, path, values, headers, query, cookies, body, when }: RequestModel): boolean {
  const asks = [headers, query, cookies, body ?? {}].some((part) => Object.keys(part).length > 0)
  return !asks && !when && !host && !path.keys.some((key) => isMatcher(own(values, key)))
}
