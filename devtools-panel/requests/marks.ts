/** How a call is summed up, in the list and in its details. */
import { html, nothing, type TemplateResult } from 'lit'
import type { Call } from '../../src/mock/types.ts'

export const targetOf = ({ request }: Call): string => request.url.replace(/^\w+:\/\/[^/]*|#.*/g, '')

export function flagOf({ miss, drift, breaches }: Call): string | undefined {
  if (miss) return 'miss'
  if (drift?.length) return 'drift'
  return breaches?.length ? 'breaks schema' : undefined
}

export function statusChips(call: Call): TemplateResult {
  const { response, outcome } = call
  const flag = flagOf(call)
  const tone = !response ? '' : response.status >= 500 ? 'bad' : response.status >= 400 ? 'warn' : 'good'
  const word = !flag && outcome !== 'answered' && outcome
  return html`
    ${flag ? html`<span class="chip ${call.miss ? 'bad' : 'warn'}">${flag}</span>` : nothing}
    ${
      word
        ? html`<span class="chip ${word === 'failed' ? 'bad' : word === 'live' ? 'accent' : ''}">${word}</span>`
        : nothing
    }
    ${response ? html`<span class="chip ${tone}">${response.status}</span>` : nothing}`
}
