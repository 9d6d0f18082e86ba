import { css, html, nothing, type TemplateResult } from 'lit'
import { live } from 'lit/directives/live.js'
import type { PlannedAgreement, SavePreview } from '../dev-actions.ts'
import { Part } from '../parts/part.ts'
import { clipped, counted } from '../words.ts'

/** What a save would write. It sends `choose` with a key and whether the user wants it. */
class Preview extends Part {
  static override styles = [
    Part.styles,
    css`
      :host {
        gap: 8px;
      }
      fieldset {
        min-width: 0;
        margin: 0;
        padding: 6px 10px 8px;
        border: 1px solid var(--line);
        border-radius: 7px;
      }
      label {
        min-height: 24px;
        cursor: pointer;
      }
      [type="checkbox"] {
        flex: none;
        width: 15px;
        height: 15px;
        margin: 0;
        padding: 0;
        accent-color: var(--accent);
      }
      .title {
        font-weight: 600;
      }
      .visit .title ~ * {
        margin-left: 23px;
      }
    `,
  ]

  declare preview: SavePreview
  /** Whether whole agreements can be left out. */
  declare isVisit: boolean

  #box(key: string, checked: boolean): TemplateResult {
    const choose = ({ target }: Event): unknown =>
      this.dispatchEvent(new CustomEvent('choose', { detail: { [key]: (target as HTMLInputElement).checked } }))
    return html`<input type="checkbox" .checked=${live(checked)} @change=${choose} />`
  }

  #agreement({ key, title, status, calls, isSaved, conditions, redacted }: PlannedAgreement): TemplateResult {
    const condition = ({ field, value, isMatched, varies }: (typeof conditions)[number]): TemplateResult => html`
      <label class="line">
        ${this.#box(`${key} ${field}`, isMatched)}
        <span class="grow">Only when <span class="mono">${field}</span> is <span class="mono">${clipped(value)}</span>
          ${varies ? html`<span class="quiet">(${varies})</span>` : nothing}</span>
      </label>`
    const heading = html`<span class="mono grow">${title}</span>
      ${calls > 1 ? html`<span class="chip">${counted(calls, 'call')}</span>` : nothing} <span class="chip">${status}</span>`
    return html`
      <fieldset class=${this.isVisit ? 'visit' : ''} aria-label=${title}>
        ${this.isVisit ? html`<label class="line title">${this.#box(key, isSaved)}${heading}</label>` : html`<div class="line title">${heading}</div>`}
        ${isSaved ? conditions.map(condition) : nothing}
        ${isSaved && redacted.length ? html`<p class="quiet">Redacted: <span class="mono">${redacted.join(', ')}</span></p>` : nothing}
      </fieldset>`
  }

  override render(): unknown {
    const { agreements, notes } = this.preview
    return [
      agreements.map((one) => this.#agreement(one)),
      notes.length ? html`<div class="callout warn stack">${notes.map((note) => html`<p>${note}</p>`)}</div>` : nothing,
    ]
  }
}

customElements.define('entente-preview', Preview)
