import { css, html, nothing, type TemplateResult } from 'lit'
import type { Call } from '../../src/index.ts'
import { Part } from '../parts/part.ts'
import { emptyState, searchBox } from '../parts/pieces.ts'
import '../parts/rows.ts'
import type { Row } from '../parts/rows.ts'
import { clipped, duration, number, searchFor } from '../words.ts'
import './details.ts'
import { flagOf, headOf, statusChips, targetOf } from './marks.ts'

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
      .dropped {
        padding: 6px 16px;
        border-top: 1px solid var(--line);
      }
      @media (max-width: 420px) {
        .row {
          gap: 6px;
          padding: 0 6px;
        }
      }
    `,
  ]

  #filter = ''
  #problemsOnly = false
  /** The call itself, so that its details stay when the journal drops it. */
  #chosen?: Call

  #choose(call: Call | undefined, focus: string): void {
    this.#chosen = call
    this.context.go({}, focus)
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
        <span class="quiet time">${duration(call.duration)}</span>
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
      : emptyState('No problems', 'No misses, no drift, and no answer that breaks its schema.')
  }

  override render(): TemplateResult {
    const { host, counts } = this.context
    const calls = host.mock.calls()
    const chosen = this.#chosen
    return html`
      <div class="list ${chosen ? 'covered' : ''}">
        <div class="toolbar">
          ${searchBox('Filter requests', this.#filter, (text) => this.#narrow(text, this.#problemsOnly))}
          <button class="button" aria-pressed=${this.#problemsOnly} title="Only misses, drift and broken schemas"
            @click=${() => this.#narrow(this.#filter, !this.#problemsOnly)}>Problems</button>
        </div>
        ${this.#list(calls)}
        ${
          counts.total > calls.length
            ? html`<p class="quiet dropped">The latest ${number(calls.length)} of ${number(counts.total)}</p>`
            : nothing
        }
      </div>
      ${
        chosen
          ? html`<entente-call class="cover" .context=${this.context} .call=${chosen}
            @back=${() => this.#choose(undefined, keyOf(chosen))}></entente-call>`
          : nothing
      }`
  }
}

customElements.define('entente-requests', Requests)
