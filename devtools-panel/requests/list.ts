import { css, html, nothing, type TemplateResult } from 'lit'
import { keyed } from 'lit/directives/keyed.js'
import type { Call } from '../../src/index.ts'
import { Part } from '../parts/part.ts'
import { emptyState, searchBox } from '../parts/pieces.ts'
import '../parts/rows.ts'
import type { Row } from '../parts/rows.ts'
import { clipped, counted, number, searchFor } from '../words.ts'
import './details.ts'
import { flagOf, headOf, statusChips, targetOf, timeOf } from './marks.ts'
import { visitOf } from './recorded.ts'
import './visit.ts'

/** The calls that a recorded visit has saved. */
const RECORDED = new WeakSet<Call>()

const keyOf = ({ id }: Call): string => `call ${id}`

function searchText(call: Call): string {
  return [
    ...headOf(call),
    call.request.operation?.type,
    call.request.method,
    targetOf(call),
    call.response?.status,
    call.agreement,
    call.outcome,
    flagOf(call),
    call.fromServer ? 'server' : '',
  ].join(' ')
}

function answeredBy({ agreement, miss, overlays }: Call): string {
  if (miss) return miss.nearest ? `Nearest: ${miss.nearest.id}` : 'No agreement comes close'
  const names = overlays.map(({ kind, name }) => (kind === 'override' ? kind : name))
  return [agreement ?? 'No agreement', ...names].join(' · ')
}

class Requests extends Part {
  static override styles = [
    Part.styles,
    css`
      .chips {
        gap: 4px;
        flex: none;
      }
      .time {
        flex: none;
        width: 48px;
        font-variant-numeric: tabular-nums;
        text-align: right;
        white-space: nowrap;
      }
      .foot {
        flex: none;
        padding: 6px 16px;
        border-top: 1px solid var(--line);
      }
      @media (max-width: 420px) {
        .row {
          gap: 6px;
          padding: 0 6px;
        }
        .time {
          display: none;
        }
      }
    `,
  ]

  #filter = ''
  #problemsOnly = false
  /** The call itself, so that its details stay when the journal drops it. */
  #chosen?: Call
  /** The calls that are being recorded. */
  #visit?: Call[]

  #choose(call: Call | undefined, focus: string): void {
    this.context.go({ call: call?.id }, focus)
  }

  #record(calls: Call[] | undefined, focus: string): void {
    this.#visit = calls
    this.context.go({}, focus)
  }

  /** Under `live`, the offer to save the calls that no agreement covers. */
  #recorder(calls: Call[]): unknown {
    const uncovered = this.context.host.dev ? visitOf(calls).filter((call) => !RECORDED.has(call)) : []
    if (!uncovered.length) return nothing
    return html`
      <div class="line foot">
        <span class="quiet grow">No agreement covers ${counted(uncovered.length, 'real answer')}.</span>
        <button class="button" data-focus="record" @click=${() => this.#record(uncovered, 'name')}>Record this visit</button>
      </div>`
  }

  #cover(): unknown {
    const { context } = this
    const [chosen, visit] = [this.#chosen, this.#visit]
    if (visit)
      return html`<entente-visit class="cover" .context=${context} .calls=${visit}
        @saved=${() => visit.map((call) => RECORDED.add(call))} @back=${() => this.#record(undefined, 'record')}></entente-visit>`
    if (!chosen) return nothing
    return keyed(
      chosen,
      html`<entente-call class="cover" .context=${context} .call=${chosen}
      @back=${() => this.#choose(undefined, keyOf(chosen))}></entente-call>`,
    )
  }

  #narrow(filter: string, problemsOnly: boolean): void {
    this.#filter = filter
    this.#problemsOnly = problemsOnly
    this.requestUpdate()
  }

  #row(call: Call): Row {
    const render = (): TemplateResult => html`
      <button class="row" data-focus=${keyOf(call)} @click=${() => this.#choose(call, 'back')}>
        <span class="method cut">${headOf(call)[0]}</span>
        <span class="grow">
          <span class="mono cut">${clipped(headOf(call)[1])}</span> <span class="quiet cut">${answeredBy(call)}</span>
        </span>
        <span class="line chips">${statusChips(call)}</span>
        <span class="quiet time">${timeOf(call)}</span>
      </button>`
    return { key: keyOf(call), height: 48, render }
  }

  #list(calls: Call[]): TemplateResult {
    if (!calls.length) return emptyState('No requests yet', 'What the app asks for shows up here.')
    const matches = searchFor(this.#filter)
    const rows = calls
      .filter((call) => (!this.#problemsOnly || flagOf(call)) && (!this.#filter || matches(searchText(call))))
      .reverse()
      .map((call) => this.#row(call))
    if (rows.length)
      return html`<entente-rows .label=${'Requests, newest first'} .rows=${rows}
        .query=${`${this.#problemsOnly} ${this.#filter}`} .anchored=${true}></entente-rows>`
    return this.#filter
      ? emptyState('No request matches', 'Try a method, a path, a status or an agreement.')
      : emptyState('No problems', 'No request has missed, drifted, broken off or been refused as invalid.')
  }

  override render(): TemplateResult {
    const { host, counts, view } = this.context
    const calls = host.mock.calls()
    if (this.#chosen?.id !== view.call) this.#chosen = calls.find(({ id }) => id === view.call)
    return html`
      <div class="list ${this.#chosen || this.#visit ? 'covered' : ''}">
        <div class="toolbar">
          ${searchBox('Filter requests', this.#filter, (text) => this.#narrow(text, this.#problemsOnly))}
          <button class="button" aria-pressed=${this.#problemsOnly} title="Only the requests that have a mark"
            @click=${() => this.#narrow(this.#filter, !this.#problemsOnly)}>Problems</button>
        </div>
        ${this.#list(calls)}
        ${this.#recorder(calls)}
        ${
          counts.total > calls.length
            ? html`<p class="quiet foot">The latest ${number(calls.length)} of ${number(counts.total)}</p>`
            : nothing
        }
      </div>
      ${this.#cover()}`
  }
}

customElements.define('entente-requests', Requests)
