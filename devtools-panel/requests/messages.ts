import { css, html, nothing, type TemplateResult } from 'lit'
import { live } from 'lit/directives/live.js'
import type { Call } from '../../src/index.ts'
import { stringify } from '../../src/values/json.ts'
import type { CallMessage } from '../mock-types.ts'
import { Part } from '../parts/part.ts'
import { clock } from '../words.ts'

const SHOWN_CHARACTERS = 1000

function line({ direction, time, data, event, id }: CallMessage): TemplateResult {
  const text = typeof data === 'string' ? data : (stringify(data) ?? '')
  return html`
    <li class="line">
      <span class="chip ${direction === 'in' ? 'accent' : 'good'}">${direction === 'in' ? 'from app' : 'to app'}</span>
      <span class="mono grow">${event ? html`<b>${event}</b> ` : nothing}${id ? html`<span class="quiet">#${id}</span> ` : nothing}${text.slice(
        0,
        SHOWN_CHARACTERS,
      )}${text.length > SHOWN_CHARACTERS ? '…' : ''}</span>
      <span class="quiet">${clock(time)}</span>
    </li>`
}

/** The messages of a stream or a socket as they pass. While it is open, one can be sent, or the connection broken. */
class Messages extends Part {
  static override styles = [
    Part.styles,
    css`
      /* Reversed, it stays at its end as messages come. */
      .log {
        display: flex;
        flex-direction: column-reverse;
        max-height: 220px;
        overflow: auto;
        border: 1px solid var(--line);
        border-radius: 7px;
      }
      ol {
        margin: 0;
        padding: 4px 8px;
      }
      li.line {
        align-items: baseline;
        padding: 3px 0;
      }
      li .chip {
        width: 68px;
        text-align: center;
      }
      li > .quiet {
        flex: none;
      }
      [name="event"] {
        width: 84px;
      }
    `,
  ]

  declare call: Call

  #keyOf(field: string): string {
    return `message ${field} ${this.call.agreement}`
  }

  #text(field: string): string {
    return this.context.draft(this.#keyOf(field)) ?? ''
  }

  #send(event: SubmitEvent): void {
    event.preventDefault()
    const { host, say, keepDraft } = this.context
    const refusal = host.send(this.call, this.#text('data'), this.#text('event') || undefined)
    if (refusal) say(refusal.faults.join(' '))
    else for (const field of ['data', 'event']) keepDraft(this.#keyOf(field))
    this.requestUpdate()
  }

  /** After the connection's end, a message that was being typed stays for the next one. */
  #controls(): unknown {
    const { call, context } = this
    const isOpen = context.host.isOpen(call)
    if (!isOpen && !this.#text('data')) return nothing
    const hasEvents = call.response?.headers['content-type']?.startsWith('text/event-stream')
    const keep = ({ target }: Event): void => {
      const { name, value } = target as HTMLInputElement
      context.keepDraft(this.#keyOf(name), value || undefined)
    }
    const breakOff = (): void => {
      context.host.breakOff(call)
      context.go({}, 'back')
    }
    return html`
      <form class="line wrap" autocomplete="off" spellcheck="false" @input=${keep} @submit=${this.#send}>
        ${hasEvents ? html`<input name="event" aria-label="Event" placeholder="Event" .value=${live(this.#text('event'))} />` : nothing}
        <input class="grow" name="data" aria-label="Message" placeholder="JSON or text" required .value=${live(this.#text('data'))} />
        <button class="button" ?disabled=${!isOpen}>Send</button>
        <button class="button" type="button" title="End it as a lost connection does" ?disabled=${!isOpen} @click=${breakOff}>Break</button>
      </form>`
  }

  override render(): TemplateResult {
    const { messages = [], open, broken } = this.call
    return html`
      <div class="stack">
        <div class="line"><h4>Messages</h4><span class="quiet">The connection ${open ? 'is open' : broken ? 'broke off' : 'has ended'}.</span></div>
        ${
          messages.length
            ? html`<div class="log" role="group" aria-label="Messages" tabindex="0"><ol>${messages.map(line)}</ol></div>`
            : html`<p class="quiet">None has passed.</p>`
        }
        ${this.#controls()}
      </div>`
  }
}

customElements.define('entente-messages', Messages)
