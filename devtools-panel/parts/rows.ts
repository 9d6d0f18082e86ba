import { html, LitElement, type PropertyDeclarations, type PropertyValues, type TemplateResult } from 'lit'
import { repeat } from 'lit/directives/repeat.js'

export interface Row {
  /** Also the `data-focus` of its main control. Its other controls add a line break and a word. */
  key: string
  height: number
  /** A heading has no control. */
  heading?: boolean
  render(): unknown
}

/** More than the sheet ever shows, so that nothing has to be measured. */
const VIEWPORT_PX = 560
const MARGIN_PX = 160
const PAGE_ROWS = 10

export const headingRow = (text: string): Row => ({
  key: `heading ${text}`,
  height: 30,
  heading: true,
  render: () => html`<h3 class="group cut">${text}</h3>`,
})

/** A list that keeps only the rows near the screen in the DOM. It has no shadow root: its user styles the rows. */
class Rows extends LitElement {
  static override properties: PropertyDeclarations = {
    rows: { attribute: false },
    query: { attribute: false },
    context: { attribute: false },
  }

  declare rows: Row[]
  declare label: string
  /** What the rows were chosen by. When it changes, the list goes back to its top. */
  declare query?: string
  /** The `data-focus` of a control to scroll to at the start. */
  declare reveal?: string
  /** New rows above those on the screen do not push them down. */
  declare anchored?: boolean
  /** Where each row starts, and then where the last one ends. */
  #tops: number[] = [0]
  #scroll = 0
  #mustScroll = false
  /** The focused row stays in the DOM when it scrolls away, or the focus would be lost. */
  #focused = -1

  constructor() {
    super()
    this.addEventListener('scroll', () => {
      this.#scroll = this.scrollTop
      this.requestUpdate()
    })
    this.addEventListener('focusin', ({ target }) => {
      this.#focused = Number((target as Element).closest<HTMLElement>('[data-at]')?.dataset.at ?? -1)
      this.requestUpdate()
    })
    this.addEventListener('keydown', (event) => void this.#onKey(event))
  }

  override createRenderRoot(): HTMLElement {
    return this
  }

  override connectedCallback(): void {
    super.connectedCallback()
    // Moving into or out of a dialog resets the scroll position.
    this.#mustScroll = this.#scroll > 0
    this.requestUpdate()
  }

  #rowAt(offset: number): number {
    let [low, high] = [0, this.#tops.length - 2]
    while (low < high) {
      const middle = (low + high + 1) >> 1
      if (this.#topOf(middle) <= offset) low = middle
      else high = middle - 1
    }
    return low
  }

  #topOf(at: number): number {
    return this.#tops[at] ?? 0
  }

  #indexOf(key: string | undefined): number {
    return key === undefined ? -1 : this.rows.findIndex((row) => row.key === key)
  }

  override willUpdate(changed: PropertyValues): void {
    if (!changed.has('rows')) return
    const before: Row[] = changed.get('rows') ?? []
    const first = this.#rowAt(this.#scroll)
    const past = this.#scroll - this.#topOf(first)
    let top = 0
    this.#tops = [0, ...this.rows.map(({ height }) => (top += height))]
    this.#focused = this.#indexOf(before[this.#focused]?.key)

    const revealed = this.hasUpdated ? -1 : this.#indexOf(this.reveal?.split('\n', 1)[0])
    const anchor = this.anchored && this.#scroll > 0 ? this.#indexOf(before[first]?.key) : -1
    let scroll = this.#scroll > top ? 0 : this.#scroll
    if (revealed >= 0 && this.#topOf(revealed + 1) > VIEWPORT_PX) scroll = this.#topOf(revealed) - MARGIN_PX
    if (anchor >= 0) scroll = this.#topOf(anchor) + past
    if (this.hasUpdated && changed.has('query')) scroll = 0
    this.#mustScroll ||= scroll !== this.#scroll
    this.#scroll = scroll
  }

  override updated(): void {
    if (!this.#mustScroll) return
    this.#mustScroll = false
    this.scrollTop = this.#scroll
  }

  async #onKey(event: KeyboardEvent): Promise<void> {
    const [from, last] = [this.#focused, this.rows.length - 1]
    const to = {
      ArrowDown: from + 1,
      ArrowUp: from - 1,
      PageDown: from + PAGE_ROWS,
      PageUp: from - PAGE_ROWS,
      Home: 0,
      End: last,
    }[event.key]
    if (to === undefined || event.target instanceof HTMLSelectElement) return
    event.preventDefault()
    let at = Math.max(0, Math.min(to, last))
    if (this.rows[at]?.heading) at += at > 0 && at < from ? -1 : 1
    this.#focused = at
    this.requestUpdate()
    await this.updateComplete
    this.querySelector<HTMLElement>(`[data-at="${at}"] [data-focus]`)?.focus()
  }

  override render(): TemplateResult {
    const { rows } = this
    const first = this.#rowAt(this.#scroll - MARGIN_PX)
    const last = this.#rowAt(this.#scroll + VIEWPORT_PX + MARGIN_PX)
    const near = Array.from({ length: last - first + 1 }, (_, at) => first + at)
    // Tab must find the focused row's neighbours, even before the list has scrolled to them.
    const held = this.#focused < 0 ? [] : [-2, -1, 0, 1, 2].map((step) => this.#focused + step)
    const shown = [...new Set([...near, ...held])].filter((at) => rows[at]).sort((a, b) => a - b)
    const item = (at: number): TemplateResult => html`
      <div role="listitem" data-at=${at} aria-posinset=${at + 1} aria-setsize=${rows.length}
        .style=${`top: ${this.#topOf(at)}px; height: ${rows[at]?.height}px`}>${rows[at]?.render()}</div>`
    return html`
      <div role="list" aria-label=${this.label} .style=${`height: ${this.#topOf(rows.length) + 6}px`}>
        ${repeat(shown, (at) => rows[at]?.key, item)}
      </div>`
  }
}

customElements.define('entente-rows', Rows)
