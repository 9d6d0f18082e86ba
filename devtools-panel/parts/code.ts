import { css, html, nothing, type TemplateResult } from 'lit'
import { guard } from 'lit/directives/guard.js'
import { stringify } from '../../src/values/json.ts'
import { number } from '../words.ts'
import { copy } from './copy.ts'
import { icon } from './icons.ts'
import { Part } from './part.ts'

const SHOWN_CHARACTERS = 30_000
const COLOURED_TOKENS = 600
const TOKEN = /("(?:[^"\\]|\\.)*":?|-?\d[\d.e+-]*|true|false|null)/

function coloured(json: string): unknown[] {
  const parts = json.split(TOKEN)
  const spans = parts.slice(0, COLOURED_TOKENS * 2).map((part, at) => {
    if (at % 2 === 0 || part.endsWith(':')) return part
    return html`<span class=${part[0] === '"' ? 'text' : 'literal'}>${part}</span>`
  })
  return [...spans, parts.slice(COLOURED_TOKENS * 2).join('')]
}

/** A text as it is, or any other value as JSON. */
class Code extends Part {
  static override styles = [
    Part.styles,
    css`
      pre {
        color: var(--ink);
        min-height: 38px;
        padding: 10px 36px 10px 12px;
        border-radius: 9px;
        background: var(--sunken);
        font: 12px / 1.5 var(--mono);
        white-space: pre-wrap;
      }
      .icon-button {
        position: absolute;
        top: 4px;
        right: 4px;
      }
      .text {
        color: var(--good);
      }
      .literal {
        color: var(--accent);
      }
      p {
        margin-top: 6px;
      }
    `,
  ]

  declare value: unknown
  declare label: string

  #contents(): TemplateResult {
    const { value } = this
    const text = typeof value === 'string' ? value : (stringify(value, 2) ?? '')
    const shown = text.slice(0, SHOWN_CHARACTERS)
    const rest = text.length - shown.length
    return html`
      <pre>${typeof value === 'string' ? shown : coloured(shown)}</pre>
      <button class="icon-button" aria-label="Copy ${this.label}" title="Copy"
        @click=${() => copy(this.context, text)}>${icon('copy')}</button>
      ${rest ? html`<p class="quiet">${number(rest)} more characters. Copy to get them all.</p>` : nothing}`
  }

  override render(): unknown {
    return guard([this.value], () => this.#contents())
  }
}

customElements.define('entente-code', Code)
