import { css, html, nothing, type TemplateResult } from 'lit'
import './agreements/list.ts'
import type { Context } from './context.ts'
import { type Corner, TABS, type Tab } from './host.ts'
import { icon, logo } from './parts/icons.ts'
import { Part } from './parts/part.ts'
import './records/list.ts'
import './requests/list.ts'
import './scenarios/list.ts'
import { copyLink } from './share.ts'
import { number } from './words.ts'

export interface Message {
  text: string
  copyable?: string
}

const CONTENTS: Record<Tab, (context: Context) => TemplateResult> = {
  scenarios: (context) => html`<entente-scenarios .context=${context}></entente-scenarios>`,
  requests: (context) => html`<entente-requests .context=${context}></entente-requests>`,
  agreements: (context) => html`<entente-agreements .context=${context}></entente-agreements>`,
  records: (context) => html`<entente-records .context=${context}></entente-records>`,
}

/** The open panel's frame: title, tabs and messages. It sends `move` and `dismiss`. */
class Sheet extends Part {
  static override styles = [
    Part.styles,
    css`
      :host {
        position: relative;
        box-sizing: border-box;
        flex: 0 1 648px;
        width: 480px;
        max-width: 100%;
        overflow: hidden;
        border: 1px solid var(--line-strong);
        border-radius: 14px;
        background: var(--surface);
        box-shadow: var(--shadow);
      }
      :host([wide]) {
        width: 720px;
      }
      .title {
        display: flex;
        flex: none;
        align-items: center;
        gap: 2px;
        padding: 10px 10px 2px 14px;
      }
      h2 {
        display: flex;
        flex: 1;
        align-items: center;
        gap: 7px;
        font-size: 14px;
        font-weight: 650;
        letter-spacing: -0.01em;
      }
      [role="tablist"] {
        display: flex;
        flex: none;
        padding: 0 8px;
        overflow-x: auto;
        box-shadow: inset 0 -1px var(--line);
        scrollbar-width: none;
      }
      [role="tab"] {
        position: relative;
        display: flex;
        align-items: center;
        gap: 5px;
        height: 38px;
        padding: 0 8px;
        border-radius: 6px;
        color: var(--quiet);
        font-weight: 550;
        white-space: nowrap;
      }
      [role="tab"]:hover,
      [aria-selected="true"] {
        color: var(--ink);
      }
      [aria-selected="true"]::after {
        content: "";
        position: absolute;
        inset: auto 8px 0;
        border-top: 2px solid var(--accent);
      }
      [role="tab"] .chip {
        padding: 0 5px;
        border-radius: 10px;
        line-height: 17px;
      }
      .dot {
        width: 6px;
        height: 6px;
        border-radius: 50%;
        background: var(--bad);
      }
      [role="tabpanel"] {
        display: flex;
        flex: 1;
        flex-direction: column;
        min-height: 0;
      }
      .notices {
        flex: none;
        max-height: 110px;
        margin: 10px 12px 0;
        overflow: auto;
      }
      .notices,
      .message {
        display: flex;
        align-items: flex-start;
        gap: 8px;
      }
      .notices div,
      .message div {
        flex: 1;
        min-width: 0;
        align-self: center;
      }
      .message {
        position: absolute;
        inset: auto 12px 12px;
        padding: 6px 6px 6px 12px;
        border-radius: 10px;
        background: var(--ink);
        color: var(--surface);
        box-shadow: var(--shadow-small);
      }
      .message .icon-button {
        color: inherit;
        background: none;
      }
      .message textarea {
        margin: 6px 0;
      }
      @media (max-width: 420px) {
        [role="tablist"] {
          justify-content: space-between;
        }
        [role="tab"] {
          padding: 0 4px;
          gap: 3px;
          font-size: 12px;
        }
        [aria-selected="true"]::after {
          inset-inline: 4px;
        }
        [role="tab"] .chip {
          display: none;
        }
      }
    `,
  ]

  declare message?: Message
  declare nextCorner: Corner

  #onTabKey(event: KeyboardEvent): void {
    const at = TABS.indexOf(this.context.view.tab)
    const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % TABS.length, Home: 0, End: -1 }[event.key]
    if (to === undefined) return
    event.preventDefault()
    this.context.go({ tab: TABS.at(to), from: undefined }, 'tab')
  }

  #tab(tab: Tab): TemplateResult {
    const { view, state, counts, go } = this.context
    const selected = view.tab === tab
    const count = tab === 'scenarios' ? state.scenarios.length : tab === 'requests' ? counts.total : 0
    // A tab stays where it was left, and a click on the open one leads to its list.
    const top = tab === 'requests' ? { call: undefined } : { agreement: undefined, from: undefined }
    const tone = tab === 'scenarios' ? 'accent' : ''
    return html`
      <button role="tab" id=${tab} aria-selected=${selected} aria-controls="contents" tabindex=${selected ? 0 : -1}
        data-focus=${selected ? 'tab' : nothing} @click=${() => go(selected ? top : { tab, from: undefined })}>
        ${tab[0]?.toUpperCase() + tab.slice(1)}
        ${count ? html`<span class="chip ${tone}">${number(count)}</span>` : nothing}
        ${
          tab === 'requests' && counts.misses
            ? html`<span class="dot" role="img" aria-label="with misses"></span>`
            : nothing
        }
      </button>`
  }

  #notices(): unknown {
    const { host, go } = this.context
    const dismiss = (): void => {
      host.dismissNotices()
      go({}, 'tab')
    }
    if (!host.notices().length) return nothing
    return html`
      <div class="notices callout warn" role="status">
        <div>${host
          .notices()
          .slice(0, 50)
          .map((notice) => html`<p>${notice}</p>`)}</div>
        <button class="link" @click=${dismiss}>Dismiss</button>
      </div>`
  }

  #message({ text, copyable }: Message): TemplateResult {
    const dismiss = (): void => {
      this.dispatchEvent(new Event('dismiss'))
      this.context.go({}, 'tab')
    }
    const select = ({ target }: Event): void => (target as HTMLTextAreaElement).select()
    return html`
      <div class="message">
        <div>
          ${text}
          ${
            copyable
              ? html`<textarea readonly aria-label="Text to copy" data-focus="copyable" .value=${copyable}
                @focus=${select}></textarea>`
              : nothing
          }
        </div>
        <button class="icon-button" aria-label="Dismiss the message" @click=${dismiss}>${icon('close')}</button>
      </div>`
  }

  override render(): TemplateResult {
    const { view, go } = this.context
    const move = `Move to the ${this.nextCorner}`
    return html`
      <div class="title">
        <h2>${logo} Entente</h2>
        <button class="button ghost" @click=${() => copyLink(this.context)}>${icon('link')} Copy link</button>
        <button class="icon-button" aria-label=${move} title=${move}
          @click=${() => this.dispatchEvent(new Event('move'))}>${icon('corner')}</button>
        <button class="icon-button" aria-label="Close" title="Close"
          @click=${() => go({ open: false }, 'launcher')}>${icon('close')}</button>
      </div>
      <div role="tablist" aria-label="Entente" @keydown=${this.#onTabKey}>${TABS.map((tab) => this.#tab(tab))}</div>
      ${this.#notices()}
      <div role="tabpanel" id="contents" aria-labelledby=${view.tab}>${CONTENTS[view.tab](this.context)}</div>
      <div aria-live="polite">${this.message ? this.#message(this.message) : nothing}</div>`
  }
}

customElements.define('entente-sheet', Sheet)
