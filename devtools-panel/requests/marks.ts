/** How a call is summed up, in the list and in its details. */

import { html, nothing, type TemplateResult } from 'lit'
import type { Call } from '../../src/index.ts'

const OPERATION_TYPES = { query: 'QUERY', mutation: 'MUT', subscription: 'SUB' }

export const targetOf = ({ request }: Call): string => request.url.replace(/^\w+:\/\/[^/]*|#.*/g, '')

/** What a row is called: a GraphQL call goes by its operation, and any other by its method and its address. */
export function headOf(call: Call): [kind: string, name: string] {
  const { method, operation } = call.request
  if (!operation) return [call.request.headers.upgrade === 'websocket' ? 'WS' : method, targetOf(call)]
  return [OPERATION_TYPES[operation.type ?? 'query'], operation.name ?? 'Unnamed operation']
}

/** The `errors` of a GraphQL result, which comes with the status 200 all the same. */
export function errorsOf({ request, response }: Call): { message: string; path: string }[] {
  const errors: unknown[] = request.operation ? [Object(response?.body).errors ?? []].flat() : []
  return errors
    .map(Object)
    .map(({ message, path = [] }) => ({ message: String(message), path: [path].flat().join('.') }))
}

export function flagOf(call: Call): string | undefined {
  const { miss, drift, breaches } = call
  if (miss) return 'miss'
  if (drift?.length) return 'drift'
  if (breaches?.length) return 'breaks schema'
  return errorsOf(call).length ? 'errors' : undefined
}

export function statusChips(call: Call): TemplateResult {
  const { response, outcome } = call
  const flag = flagOf(call)
  const tone = !response ? '' : response.status >= 500 ? 'bad' : response.status >= 400 ? 'warn' : 'good'
  const word = !flag && outcome !== 'answered' && outcome
  return html`
    ${call.fromServer ? html`<span class="chip" title="The app's server sent this request">server</span>` : nothing}
    ${flag ? html`<span class="chip ${call.miss ? 'bad' : 'warn'}">${flag}</span>` : nothing}
    ${
      word
        ? html`<span class="chip ${word === 'failed' ? 'bad' : word === 'live' ? 'accent' : ''}">${word}</span>`
        : nothing
    }
    ${call.open ? html`<span class="chip accent">open</span>` : nothing}
    ${response ? html`<span class="chip ${tone}">${response.status}</span>` : nothing}`
}
