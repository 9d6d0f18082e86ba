/** Takes from the panel's messages only what has the right form. */
import type { RecordedCall } from '../../../devtools-panel/dev-actions.ts'
import { statusOf } from '../../contract/scalars.ts'
import { parseQuery } from '../../http/query.ts'
import { type Fields, isFields, isText, listOf } from '../../values/json.ts'
import type { MockRequest } from '../../values/template/scope.ts'
import { HttpError } from '../guard.ts'

export interface Exchange extends RecordedCall {
  /** The host of the request, when it is not the page's. */
  host?: string
}

export interface Saving {
  name: string
  scenarioOf?: string
  exchanges: [Exchange, ...Exchange[]]
  /** Whether these are all the calls of a visit, and not one that was chosen. */
  isVisit: boolean
  /** By the key of an agreement or of a condition, whether the user wants it. */
  chosen: Fields
  isPreview: boolean
}

function textsOf(fields: unknown): Record<string, string> {
  const entries = Object.entries(isFields(fields) ? fields : {})
  return Object.fromEntries(entries.map(([name, value]) => [name.toLowerCase(), String(value)]))
}

function readExchange(call: unknown, pageHost: string): Exchange {
  const { request, response, typed, drifted } = isFields(call) ? call : ({} as Fields)
  if (!isFields(request) || !isFields(response)) throw new HttpError(400, 'Send a "request" and a "response".')
  const { method, url: href, headers, cookies, body } = request
  if (!isText(method) || !isText(href) || !URL.canParse(href))
    throw new HttpError(400, 'The request needs a "method" and a "url".')
  const status = statusOf(response.status)
  if (!status) throw new HttpError(400, 'The status must be from 200 to 599.')
  if (isText(response.body) && /^\(\d+ bytes\)$/.test(response.body))
    throw new HttpError(
      422,
      'The journal keeps no copy of a file or of a huge body. Download it, and name it in response.file.',
    )
  const url = new URL(href)
  const parsed: MockRequest = {
    method,
    url: href,
    path: url.pathname,
    params: {},
    query: parseQuery(url.search),
    headers: textsOf(headers),
    cookies: textsOf(cookies),
    body,
  }
  return {
    typed: typed === true,
    drifted: drifted === true,
    host: url.host === pageHost ? undefined : url.host,
    request: parsed,
    response: { status, headers: textsOf(response.headers), body: response.body },
  }
}

export function readSaveRequest(message: Fields, pageHost: string): Saving {
  const { name, scenarioOf, calls, chosen, preview } = message
  if (!isText(name) || !(scenarioOf === undefined || isText(scenarioOf))) throw new HttpError(400, 'Send a "name".')
  const [first, ...others] = listOf(calls ?? message).map((call) => readExchange(call, pageHost))
  if (!first) throw new HttpError(400, 'There is no call to save.')
  return {
    name,
    scenarioOf,
    exchanges: [first, ...others],
    isVisit: calls !== undefined,
    chosen: isFields(chosen) ? chosen : {},
    isPreview: preview === true,
  }
}
