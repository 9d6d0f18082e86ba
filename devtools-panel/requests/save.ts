import { css, html, nothing, type TemplateResult } from 'lit'
import { keyed } from 'lit/directives/keyed.js'
import type { Call } from '../../src/index.ts'
import type { Context } from '../context.ts'
import type { SaveResult } from '../dev-actions.ts'
import '../parts/code.ts'
import { Part } from '../parts/part.ts'
import { sourceLink } from '../parts/pieces.ts'
import './save-form.ts'
import type { SaveKind } from './save-form.ts'

export function savedNote(
  context: Context,
  { source, paste, notes }: SaveResult,
  what = 'the scenario',
  into = 'the agreement',
): TemplateResult {
  return html`
    <div class="callout stack ${paste ? 'warn' : 'good'}" role="status" tabindex="-1" data-focus="saved">
      <h4>${paste ? `Paste this into ${into}` : 'Saved'}</h4>
      ${source ? html`<p>${sourceLink(context, source)}</p>` : nothing}
      ${notes.map((note) => html`<p>${note}</p>`)}
      ${paste ? html`<entente-code .context=${context} .label=${what} .value=${paste}></entente-code>` : nothing}
    </div>`
}

/** Offers to turn a miss or a real answer into a contract. */
class Save extends Part {
  static override styles = [
    Part.styles,
    css`
      .form {
        padding: 12px;
        border: 1px solid var(--line-strong);
        border-radius: 9px;
      }
    `,
  ]

  declare call: Call
  #result?: SaveResult

  get #key(): string {
    return `saving ${this.call.time} ${this.call.id}`
  }

  #show(kind: SaveKind | undefined, focus: string): void {
    this.context.keepDraft(this.#key, kind)
    this.context.go({}, focus)
  }

  #form(kind: SaveKind): TemplateResult {
    const saved = ({ detail }: CustomEvent<SaveResult>): void => {
      this.#result = detail
      this.#show(undefined, 'saved')
    }
    return html`
      <div class="form stack">
        <h4>${kind === 'scenario' ? `New scenario of ${this.call.agreement}` : 'New agreement'}</h4>
        <entente-save-form .context=${this.context} .kind=${kind} .calls=${[this.call]} @saved=${saved}
          @cancel=${() => this.#show(undefined, `save ${kind}`)}></entente-save-form>
      </div>`
  }

  override render(): unknown {
    const open = this.context.draft(this.#key) as SaveKind | undefined
    if (open) return keyed(open, this.#form(open))
    const kinds: SaveKind[] = this.call.agreement ? ['scenario', 'agreement'] : ['agreement']
    const button = (kind: SaveKind): TemplateResult =>
      html`<button class="button" data-focus="save ${kind}"
        @click=${() => this.#show(kind, 'name')}>Save as ${kind}</button>`
    return html`
      <div class="stack">
        ${this.#result ? savedNote(this.context, this.#result) : nothing}
        <div class="line wrap">${kinds.map(button)}</div>
      </div>`
  }
}

customElements.define('entente-save', Save)
