import { css, html, LitElement, nothing, type TemplateResult } from 'lit'
import type { Context } from './context.ts'
import { focusByKey, focusedIn, focusedKey } from './focus.ts'
import { CORNERS, type Corner, type Host, type Overruling, type View } from './host.ts'
import './launcher.ts'
import { keepOnTop } from './keep-on-top.ts'
import { paced } from './pace.ts'
import { memo } from './parts/memo.ts'
import { theme } from './parts/theme.ts'
import './sheet.ts'
import type { Message } from './sheet.ts'

const MESSAGE_MS = 5000
/** The app's shortcuts, focus traps and outside-click handlers must not hear what is done in the panel. */
const PRIVATE_EVENTS = [
  'click dblclick pointerdown pointerup mousedown mouseup touchstart touchmove touchend wheel',
  'keydown keyup keypress beforeinput input paste focusin focusout',
].flatMap((names) => names.split(' '))

/** The root element: it holds the view, follows the mock, and stays on top of the app. */
export class Panel extends LitElement {
  static override styles = [
    theme,
    css`
      /* An important rule in a shadow root beats even the page's important ones. */
      :host {
        all: initial !important;
        display: contents !important;
      }
      :host::before,
      :host::after {
        display: none !important;
      }
      [popover] {
        position: fixed;
        inset: 0;
        box-sizing: border-box;
        display: flex;
        flex-direction: column-reverse;
        align-items: flex-end;
        gap: 8px;
        width: auto;
        height: auto;
        margin: 0;
        padding: 16px;
        overflow: visible;
        border: 0;
        background: none;
        pointer-events: none;
      }
      [popover] > * {
        pointer-events: auto;
      }
      [data-corner^="top"] {
        flex-direction: column;
      }
      [data-corner$="left"] {
        align-items: flex-start;
      }
      @media (max-width: 520px), (max-height: 520px) {
        [popover] {
          padding: 8px;
        }
      }
      @media print {
        [popover] {
          display: none;
        }
      }
    `,
  ]

  #host!: Host
  #view!: View
  #corner!: Corner
  #message?: Message
  #focusFrame = 0
  #storesVersion = 0
  #choicesVersion = 0
  readonly #overrulings = memo<Overruling[]>()
  #settle?: () => void

  mount(host: Host, view: View, corner: Corner): void {
    this.#host = host
    this.#view = view
    this.#corner = corner
    const refresh = paced(() => this.requestUpdate())
    host.mock.on('entente:call', (call) => (this.#view.open || call.miss || call.drift?.length) && refresh())
    host.mock.on('entente:change', (what) => {
      this.#storesVersion++
      if (what !== 'stores') this.#choicesVersion++
      if (this.#view.open || what !== 'stores') refresh()
    })
    for (const type of PRIVATE_EVENTS)
      this.addEventListener(type, (event) => event.stopPropagation(), { passive: true })
    addEventListener('focusout', (event) => event.relatedTarget === this && event.stopPropagation(), true)
    this.#settle = keepOnTop(this, () => this.#raise())
  }

  override connectedCallback(): void {
    // An app that copies its dialog's HTML makes a second element, which nobody has mounted.
    if (this.#host) super.connectedCallback()
    else this.remove()
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback()
    queueMicrotask(() => this.#settle?.())
  }

  override firstUpdated(): void {
    this.#raise()
    if (this.#view.focus) this.#go({ focus: undefined }, this.#view.focus)
  }

  #raise(): void {
    if (this.isConnected) this.renderRoot.querySelector<HTMLElement>('[popover]')?.showPopover()
  }

  #go(change: Partial<View>, focus?: string): void {
    this.#view = { ...this.#view, ...change }
    this.#host.keepView(this.#view)
    this.requestUpdate()
    if (focus) this.#focusSoon(focus)
  }

  /** By the next frame the nested elements have rendered too. Whoever has gone to another control by then stays there. */
  #focusSoon(key: string): void {
    const root = this.shadowRoot
    const before = focusedIn(root)
    cancelAnimationFrame(this.#focusFrame)
    this.#focusFrame = requestAnimationFrame(() => {
      if ((focusedIn(root) ?? before) === before && !focusByKey(root, key)) focusByKey(root, 'tab')
    })
  }

  #keepDraft(key: string, text: string | undefined): void {
    const { [key]: _, ...others } = this.#view.drafts ?? {}
    this.#view = { ...this.#view, drafts: text === undefined ? others : { ...others, [key]: text } }
    this.#host.keepView(this.#view)
  }

  #say(message: Message | undefined): void {
    this.#message = message
    this.requestUpdate()
    if (message && !message.copyable) setTimeout(() => this.#message === message && this.#say(undefined), MESSAGE_MS)
  }

  async #switched(focus = focusedKey(this.shadowRoot)): Promise<void> {
    this.#go({ focus }, focus)
    if (!(await this.#host.refreshApp())) this.#go({ focus: undefined })
  }

  #move(corner: Corner): void {
    this.#corner = corner
    this.#host.keepCorner(corner)
    this.requestUpdate()
  }

  #onKey(event: KeyboardEvent): void {
    if (event.key !== 'Escape' || event.defaultPrevented || !this.#view.open) return
    // Otherwise the key would also close the app's dialog.
    event.preventDefault()
    this.#go({ open: false }, 'launcher')
  }

  override render(): TemplateResult {
    const host = this.#host
    const context: Context = {
      host,
      view: this.#view,
      state: host.mock.state(),
      counts: host.mock.counts(),
      edits: host.edits(),
      overrulings: () => this.#overrulings([this.#choicesVersion], () => host.overrulings()),
      storesVersion: this.#storesVersion,
      go: (change, focus) => this.#go(change, focus),
      draft: (key) => this.#view.drafts?.[key],
      keepDraft: (key, text) => this.#keepDraft(key, text),
      say: (text, copyable) => this.#say({ text, copyable }),
      switched: (focus) => void this.#switched(focus),
    }
    const next = CORNERS[(CORNERS.indexOf(this.#corner) + 1) % CORNERS.length] as Corner
    const sheet = (): TemplateResult => html`
      <entente-sheet ?wide=${this.#view.tab === 'records'} .context=${context} .message=${this.#message} .nextCorner=${next}
        @dismiss=${() => this.#say(undefined)}
        @move=${() => this.#move(next)}></entente-sheet>`
    return html`
      <div class="theme" popover="manual" role="region" aria-label="API mocks" lang="en" data-corner=${this.#corner}
        @keydown=${this.#onKey}>
        <entente-launcher .context=${context} .corner=${this.#corner}
          @move=${({ detail }: CustomEvent<Corner>) => this.#move(detail)}></entente-launcher>
        ${this.#view.open ? sheet() : nothing}
      </div>`
  }
}

customElements.define('entente-panel', Panel)
