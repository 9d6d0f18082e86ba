import { css, html, nothing, type TemplateResult } from 'lit'
import type { Corner } from './host.ts'
import { isIdle } from './overruled.ts'
import { logo } from './parts/icons.ts'
import { Part } from './parts/part.ts'
import { shiftFrom } from './step-aside.ts'
import { counted } from './words.ts'

const NAMED_SCENARIOS = 2
const DRAG_FROM_PX = 6
/** A drawer slides in with no event that would tell us, so the button looks this often. */
const LOOK_MS = 400
const ARROWS: Record<string, [from: string, to: string]> = {
  ArrowUp: ['bottom', 'top'],
  ArrowDown: ['top', 'bottom'],
  ArrowLeft: ['right', 'left'],
  ArrowRight: ['left', 'right'],
}

/** The button in the corner. It sends `move` with the corner to which it is dragged. */
class Launcher extends Part {
  static override styles = [
    Part.styles,
    css`
      :host {
        z-index: 1;
        flex: none;
        max-width: 100%;
      }
      button {
        display: flex;
        align-items: center;
        flex-wrap: wrap;
        gap: 4px 6px;
        max-width: 100%;
        min-height: 36px;
        padding: 6px 12px 6px 9px;
        border: 1px solid var(--line-strong);
        border-radius: 18px;
        background: var(--surface);
        box-shadow: var(--shadow-small);
        font-weight: 600;
        white-space: nowrap;
        touch-action: none;
        user-select: none;
      }
      button:hover {
        background: var(--sunken);
      }
      button:has(.chip) {
        padding-right: 7px;
      }
      button.on {
        border-color: var(--accent);
      }
      button:focus-visible {
        outline-offset: 2px;
      }
      .chip {
        max-width: 160px;
        border-radius: 10px;
      }
    `,
  ]

  declare corner: Corner
  #grip?: { x: number; y: number; dragged: boolean }
  #timer?: ReturnType<typeof setInterval>

  override connectedCallback(): void {
    super.connectedCallback()
    this.#timer = setInterval(() => this.#stepAside(), LOOK_MS)
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback()
    clearInterval(this.#timer)
  }

  override updated(): void {
    if (this.context.view.open) this.style.translate = ''
  }

  /** The button never moves from under the pointer. */
  #stepAside(): void {
    if (document.hidden || this.context.view.open || this.matches(':hover')) return
    const box = this.getBoundingClientRect()
    box.y -= Number.parseFloat(this.style.translate.split(' ')[1] ?? '0')
    this.style.translate = `0 ${shiftFrom(box)}px`
  }

  #moveTo(corner: string): void {
    this.style.translate = ''
    this.dispatchEvent(new CustomEvent('move', { detail: corner }))
  }

  #grab(event: PointerEvent): void {
    this.#grip = { x: event.clientX, y: event.clientY, dragged: false }
    ;(event.currentTarget as Element).setPointerCapture(event.pointerId)
  }

  #drag(event: PointerEvent): void {
    const button = event.currentTarget as HTMLElement
    if (!this.#grip || !button.hasPointerCapture(event.pointerId)) return
    const [x, y] = [event.clientX - this.#grip.x, event.clientY - this.#grip.y]
    this.#grip.dragged ||= Math.hypot(x, y) > DRAG_FROM_PX
    if (this.#grip.dragged) button.style.translate = `${x}px ${y}px`
  }

  #drop({ type, currentTarget, clientX, clientY }: PointerEvent): void {
    ;(currentTarget as HTMLElement).style.translate = ''
    if (type === 'pointerup' && this.#grip?.dragged)
      this.#moveTo(`${clientY < innerHeight / 2 ? 'top' : 'bottom'} ${clientX < innerWidth / 2 ? 'left' : 'right'}`)
  }

  #onKey(event: KeyboardEvent): void {
    const arrow = ARROWS[event.key]
    if (!arrow) return
    event.preventDefault()
    this.#moveTo(this.corner.replace(...arrow))
  }

  #toggle({ detail: clicks }: MouseEvent): void {
    const { view, go } = this.context
    if (clicks && this.#grip?.dragged) return
    if (view.open) go({ open: false })
    else go({ open: true, tab: 'scenarios', from: undefined, scenarioFilter: undefined }, 'tab')
  }

  override render(): TemplateResult {
    const { context } = this
    const { view, state, edits, counts, host } = context
    const scenarios = state.scenarios.filter((name) => !isIdle(context, 'scenario', name))
    const some = (count: number, one: string, many?: string): string[] => (count ? [counted(count, one, many)] : [])
    const hasUser = state.user !== undefined && !isIdle(context, 'user')
    const user = hasUser ? [`as ${state.user ? host.userNames(state.user)[0] : 'nobody'}`] : []
    const varied = [...user, ...some(Object.keys(state.pins).length, 'pin'), ...some(edits.size, 'edit')]
    const drifts = host.mock.calls().filter(({ drift }) => drift?.length).length
    const troubles = [
      ...some(counts.misses, 'miss', 'misses'),
      ...some(drifts, 'drift'),
      ...some(host.notices().length, 'notice'),
    ]
    const more = scenarios.length - NAMED_SCENARIOS
    const shown = [...scenarios.slice(0, NAMED_SCENARIOS), ...(more > 0 ? [`+${more}`] : []), ...varied]
    const all = [...scenarios, ...varied, ...troubles].join(', ')
    return html`
      <button class=${shown.length ? 'on' : ''} data-focus="launcher" aria-expanded=${view.open}
        title=${all || nothing}
        @click=${this.#toggle} @keydown=${this.#onKey}
        @pointerdown=${this.#grab} @pointermove=${this.#drag} @pointerup=${this.#drop} @pointercancel=${this.#drop}>
        ${logo} Entente
        ${shown.map((text) => html`<span class="chip accent">${text}</span> `)}
        ${troubles.map((text) => html`<span class="chip bad">${text}</span> `)}
      </button>`
  }
}

customElements.define('entente-launcher', Launcher)
