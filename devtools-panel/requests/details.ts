import { css, html, nothing, type TemplateResult } from 'lit'
import type { Call, Difference, Miss } from '../../src/index.ts'
import { stringify } from '../../src/values/json.ts'
import '../parts/code.ts'
import { Part } from '../parts/part.ts'
import { agreementLink, cover, sourceLink } from '../parts/pieces.ts'
import { clipped, clock, counted } from '../words.ts'
import { errorsOf, headOf, statusChips, timeOf } from './marks.ts'
import './messages.ts'
import { isSavable } from './recorded.ts'
import './save.ts'

const SHOWN_FIELDS = 50
const SHOWN_CHARACTERS = 2000
const NO_RESPONSE: Record<Call['outcome'], string> = {
  pending: 'It has not come yet.',
  answered: '',
  miss: 'The request went on to the network.',
  live: 'The request went to the real backend.',
  failed: 'A network error, as the contract or a scenario asks.',
  aborted: 'The request was aborted before the answer came.',
}

const isMissedMessage = ({ miss }: Call): boolean => !!miss?.differences[0]?.field.startsWith('message')

function whyNoResponse(call: Call): string {
  if (isMissedMessage(call)) return 'No reply was sent, and the socket stays open.'
  return NO_RESPONSE[call.duration === undefined ? 'pending' : call.outcome]
}

const rest = (all: unknown[]): unknown =>
  all.length > SHOWN_FIELDS
    ? html`<p class="quiet">And ${counted(all.length - SHOWN_FIELDS, 'more field')}.</p>`
    : nothing

const breakable = (field: string): unknown[] => field.split(/(?=[.[])/).map((step) => html`${step}<wbr />`)

function differenceTable(differences: Difference[]): unknown {
  if (!differences.length) return nothing
  const row = ({ field, expected, actual }: Difference): TemplateResult =>
    html`<tr class="mono"><th scope="row">${breakable(clipped(field))}</th><td>${clipped(expected)}</td>
      <td>${clipped(actual)}</td></tr>`
  return html`
    <table>
      <thead><tr><th scope="col">Field</th><th scope="col">Expected</th><th scope="col">Got</th></tr></thead>
      <tbody>${differences.slice(0, SHOWN_FIELDS).map(row)}</tbody>
    </table>
    ${rest(differences)}`
}

function pairs(fields: Record<string, unknown>): TemplateResult {
  const entries = Object.entries(fields)
  const pair = ([name, value]: [string, unknown]): TemplateResult => {
    const text = typeof value === 'string' ? value : String(stringify(value))
    return html`<dt>${clipped(name)}</dt>
      <dd>${text.slice(0, SHOWN_CHARACTERS)}${text.length > SHOWN_CHARACTERS ? '…' : ''}</dd>`
  }
  return html`<dl class="mono">${entries.slice(0, SHOWN_FIELDS).map(pair)}</dl>${rest(entries)}`
}

function folded(title: string, fields: Record<string, unknown>, open = false): unknown {
  const { length } = Object.keys(fields)
  return length
    ? html`<details ?open=${open}><summary>${title} (${length})</summary>${pairs(fields)}</details>`
    : nothing
}

function noBackendNote({ response }: Call): TemplateResult {
  const isPage = /html/.test(response?.headers['content-type'] ?? '')
  const seen = response
    ? isPage
      ? 'A web page came back in its place'
      : `A proxy answered ${response.status} in its place`
    : 'The network failed'
  const remedy = isPage
    ? "Send this path to the backend with Vite's server.proxy."
    : 'Start the backend, and check its address.'
  return html`<div class="callout bad stack"><h4>No backend answered</h4><p>${seen}. ${remedy}</p></div>`
}

/** One request and its answer. It sends `back`. */
class CallDetails extends Part {
  static override styles = [
    Part.styles,
    css`
      table {
        width: 100%;
        border-collapse: collapse;
        border-radius: 7px;
        background: var(--surface);
        color: var(--ink);
        table-layout: fixed;
      }
      th,
      td {
        padding: 6px 8px;
        font-weight: 400;
        text-align: left;
        vertical-align: top;
      }
      thead th {
        color: var(--quiet);
        font-size: 11.5px;
        font-weight: 600;
      }
      tbody tr {
        border-top: 1px solid var(--line);
      }
      td {
        color: var(--good);
      }
      td:last-child {
        color: var(--bad);
      }
      summary {
        padding: 3px 0;
        border-radius: 4px;
        color: var(--quiet);
        font-size: 12px;
        cursor: pointer;
      }
      details dl {
        margin: 4px 0 4px 13px;
      }
      .part {
        padding-top: 14px;
        border-top: 1px solid var(--line);
      }
      .heading .line {
        flex: none;
        gap: 4px;
      }
    `,
  ]

  declare call: Call

  #miss({ nearest, differences }: Miss): TemplateResult {
    const { context } = this
    const place = nearest?.file ? html` in ${sourceLink(context, nearest)}` : nothing
    return html`
      <div class="callout bad stack">
        <h4>${isMissedMessage(this.call) ? 'No reply matches this message' : 'No agreement matches'}</h4>
        ${
          nearest
            ? html`<p>The nearest is ${agreementLink(context, nearest.id)}${place}</p>`
            : html`<p>None comes close.</p>`
        }
        ${differenceTable(differences)}
      </div>`
  }

  #findings(): unknown {
    const { miss, drift, breaches, noBackend } = this.call
    const warning = (title: string, differences: Difference[]): TemplateResult =>
      html`<div class="callout warn stack"><h4>${title}</h4>${differenceTable(differences)}</div>`
    if (miss || noBackend) return [miss ? this.#miss(miss) : nothing, noBackend ? noBackendNote(this.call) : nothing]
    if (breaches?.length) return warning('This answer breaks its schema', breaches)
    if (drift?.length) return warning('The real backend has drifted from the contract', drift)
    return drift ? html`<div class="callout good"><h4>The real answer fits the contract</h4></div>` : nothing
  }

  #summary(): TemplateResult {
    const { agreement, overlays, user, failure, time } = this.call
    const took = timeOf(this.call)
    const chips = overlays.map(({ kind, name }) => html`<span class="chip accent">${kind}: ${name}</span>`)
    return html`
      <dl>
        ${agreement ? html`<dt>Agreement</dt><dd>${agreementLink(this.context, agreement)}</dd>` : nothing}
        ${agreement ? html`<dt>Overlays</dt><dd class="line wrap">${chips.length ? chips : 'None'}</dd>` : nothing}
        ${user === undefined ? nothing : html`<dt>User</dt><dd class="mono">${clipped(String(user))}</dd>`}
        ${failure ? html`<dt>Failure</dt><dd><span class="chip warn">${failure}</span></dd>` : nothing}
        <dt>Time</dt><dd>${clock(time)}${took && `, took ${took}`}</dd>
      </dl>`
  }

  #body(label: string, body: unknown): unknown {
    if (body === undefined || body === '') return nothing
    return html`<entente-code .context=${this.context} .label=${label} .value=${body}></entente-code>`
  }

  #errors(): unknown {
    const errors = errorsOf(this.call)
    const line = ({ message, path }: (typeof errors)[number]): TemplateResult =>
      html`<p>${message.slice(0, SHOWN_CHARACTERS)}
        ${path ? html`<span class="mono">${clipped(path)}</span>` : nothing}</p>`
    return errors.length && !this.call.miss
      ? html`<div class="callout warn stack"><h4>The result has ${counted(errors.length, 'error')}</h4>
        ${errors.slice(0, SHOWN_FIELDS).map(line)}</div>`
      : nothing
  }

  #sent({ operation, variables, body }: Call['request']): unknown {
    if (!operation) return this.#body('the request body', body)
    const hasVariables = Object.keys(variables ?? {}).length > 0
    return [
      this.#body('the document', operation.document),
      hasVariables ? html`<h4>Variables</h4>${this.#body('the variables', variables)}` : nothing,
    ]
  }

  override render(): TemplateResult {
    const { call, context } = this
    const { request, response, values } = call
    const canSave = context.host.dev && isSavable(call)
    const body = html`
      ${this.#findings()}
      ${this.#errors()}
      ${canSave ? html`<entente-save .context=${context} .call=${call}></entente-save>` : nothing}
      ${this.#summary()}
      ${call.messages ? html`<entente-messages class="part" .context=${context} .call=${call}></entente-messages>` : nothing}
      ${
        Object.keys(values).length ? html`<div class="part stack"><h4>Bound values</h4>${pairs(values)}</div>` : nothing
      }
      <div class="part stack">
        <h4>Request</h4>
        <p class="mono">${request.url.slice(0, SHOWN_CHARACTERS)}</p>
        <div>
          ${folded('Query', request.query, !request.operation)}
          ${folded('Headers', request.headers)}
          ${folded('Cookies', request.cookies)}
        </div>
        ${this.#sent(request)}
      </div>
      <div class="part stack">
        <h4>Response</h4>
        ${
          response
            ? [
                folded('Headers', response.headers),
                call.messages ? nothing : this.#body('the response body', response.body),
              ]
            : html`<p class="quiet">${whyNoResponse(call)}</p>`
        }
      </div>`
    const chips = html`<span class="line">${statusChips(call)}</span>`
    return cover(`${request.operation?.type ?? request.method} ${clipped(headOf(call)[1])}`, chips, body, () =>
      this.dispatchEvent(new Event('back')),
    )
  }
}

customElements.define('entente-call', CallDetails)
