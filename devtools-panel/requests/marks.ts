/** How a call is summed up, in the list and in its details. */

import { html, nothing, type TemplateResult } from 'lit'
import type { Call } from '../../src/index.ts'
import { duration } from '../words.ts'

const OPERATION_TYPES = { query: 'QUERY', mutation: 'MUT', subscription: 'SUB' }

export const targetOf = ({ request }: Call): string => request.url.replace(/^\w+:\/\/[^/]*|#.*/g, '')

/** What a row is called: a GraphQL call goes by its operation, and any other by its method and its address. */
export function headOf(call: Call): [kind: string, name: string] {
  const { method, operation } = call.request
  if (!operation) return [isSocket(call) ? 'WS' : method, targetOf(call)]
  return [OPERATION_TYPES[operation.type ?? 'query'], operation.name ?? 'Unnamed operation']
}

export const isSocket = ({ request }: Call): boolean => request.headers.upgrade === 'websocket'

/** The `errors` of a GraphQL result, which comes with the status 200 all the same. */
export function errorsOf({ request, response }: Call): { message: string; path: string }[] {
  const errors: unknown[] = request.operation ? [Object(response?.body).errors ?? []].flat() : []
  return errors
    .map(Object)
    .map(({ message, path = [] }) => ({ message: String(message), path: [path].flat().join('.') }))
}

/** The mark of a call that is listed under Problems. */
export function flagOf(call: Call): string | undefined {
  const { miss, drift, breaches, response, outcome } = call
  const isServerError = Number(response?.status) >= 500
  if (miss) return 'miss'
  if (call.noBackend) return 'no backend'
  if (outcome === 'live' && isServerError) return 'backend error'
  if (drift?.length) return 'drift'
  if (breaches?.length) return 'breaks schema'
  if (call.broken) return 'broken'
  if (call.failure === 'invalid') return 'invalid'
  if (isServerError && Object(response?.body).agreement === call.agreement) return 'crashed'
  return errorsOf(call).length ? 'errors' : undefined
}

/** Nobody has timed a request that went on to the network unwatched. */
export const timeOf = ({ outcome, response, noBackend, duration: took }: Call): string =>
  (outcome === 'live' || outcome === 'miss') && !response && !noBackend ? '' : duration(took)

const chip = (text: unknown, tone = ''): TemplateResult => html`<span class="chip ${tone}">${text}</span> `

export function statusChips(call: Call): unknown[] {
  const { response, outcome, noBackend, broken, miss } = call
  const flag = flagOf(call)
  const isWaiting = outcome !== 'pending' && call.duration === undefined
  const status = noBackend || broken ? undefined : response?.status
  const word = !flag && outcome !== 'answered' && outcome
  return [
    call.fromServer ? html`<span class="chip" title="The app's server sent this request">server</span> ` : nothing,
    flag ? chip(flag, miss || noBackend || broken ? 'bad' : 'warn') : nothing,
    word ? chip(word, word === 'failed' ? 'bad' : word === 'live' ? 'accent' : '') : nothing,
    isWaiting ? chip('pending') : nothing,
    call.open ? chip('open', 'accent') : nothing,
    status ? chip(status, status >= 500 ? 'bad' : status >= 400 ? 'warn' : 'good') : nothing,
  ]
}
