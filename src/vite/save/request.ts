import type { SaveRequest } from '../../../devtools-panel/host.ts'
import { statusOf } from '../../contract/scalars.ts'
import { parseQuery } from '../../http/query.ts'
import { type Fields, isFields, isText } from '../../values/json.ts'
import type { MockRequest } from '../../values/template/scope.ts'
import { HttpError } from '../guard.ts'

export interface Saving extends SaveRequest {
  /** Of the request, when it is not the page's. */
  host?: string
  /** Whether a person typed the answer into the panel. */
  typed: boolean
}

function textsOf(fields: unknown): Record<string, string> {
  const entries = Object.entries(isFields(fields) ? fields : {})
  return Object.fromEntries(entries.map(([name, value]) => [name.toLowerCase(), String(value)]))
}

/** Takes from the panel's message only what has the right form. */
export function readSaveRequest({ name, scenarioOf, request, response, typed }: Fields, pageHost: string): Saving {
  if (!isText(name) || !(scenarioOf === undefined || isText(scenarioOf)) || !isFields(request) || !isFields(response))
    throw new HttpError(400, 'Send a "name", a "request" and a "response".')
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
    name,
    scenarioOf,
    typed: typed === true,
    host: url.host === pageHost ? undefined : url.host,
    request: parsed,
    response: { status, headers: textsOf(response.headers), body: response.body },
  }
}
