import { css, html, nothing, type TemplateResult } from 'lit'
import { icon } from '../parts/icons.ts'
import { memo } from '../parts/memo.ts'
import { Part } from '../parts/part.ts'
import { emptyState } from '../parts/pieces.ts'
import { clipped, counted, number } from '../words.ts'
import type { FieldInfo, Found, ShownRecord, StoreInfo } from './host.ts'
import { filterOf, open } from './screens.ts'
import { fieldValue, labelOf, textOf } from './values.ts'

const PAGE_ROWS = 50
const MOST_COLUMNS = 24

function cellText(shown: ShownRecord, field: FieldInfo): string {
  const links = shown.references.get(field.name)
  return clipped(links?.length ? links.map(labelOf).join(', ') : textOf(fieldValue(shown, field)))
}

/** One page of the records that the view's search, order and filter find. What it holds goes into its last line. */
class RecordTable extends Part {
  static override styles = [
    Part.styles,
    css`
      .scroller {
        flex: 1;
        min-height: 0;
        overflow: auto;
        overscroll-behavior: contain;
        scroll-padding-top: 34px;
        border-top: 1px solid var(--line);
      }
      table {
        min-width: 100%;
        border-spacing: 0;
        white-space: nowrap;
      }
      th,
      td {
        max-width: 210px;
        height: 32px;
        padding: 0 8px;
        overflow: hidden;
        text-align: left;
        text-overflow: ellipsis;
      }
      tr > :first-child {
        width: 1px;
        max-width: 110px;
        padding-left: 14px;
        color: var(--quiet);
      }
      th {
        position: sticky;
        top: 0;
        border-bottom: 1px solid var(--line);
        background: var(--sunken);
        color: var(--quiet);
        font-weight: 600;
      }
      th[aria-sort] button {
        color: var(--accent);
      }
      tr button {
        min-width: 24px;
        max-width: 100%;
        height: 28px;
        vertical-align: middle;
      }
      tr button:focus-visible {
        outline-offset: 0;
      }
      tbody tr {
        cursor: pointer;
      }
      tbody tr:is(:hover, :focus-within) {
        background: var(--sunken);
      }
      tr:has(.warn) > :first-child {
        max-width: none;
      }
      .link {
        font-weight: 400;
      }
      .toolbar {
        flex-wrap: wrap;
        gap: 0 4px;
        padding: 4px 8px 4px 14px;
        border-top: 1px solid var(--line);
      }
      .toolbar > span {
        margin-right: auto;
        line-height: 30px;
      }
      .next svg {
        rotate: 180deg;
      }
      [aria-disabled="true"] {
        opacity: 0.35;
        cursor: default;
      }
    `,
  ]

  declare store: StoreInfo
  readonly #found = memo<Found>()
  readonly #shown = memo<ShownRecord[]>()
  /** The one row that Tab stops at. The arrow keys reach the others. */
  #active = 0

  #turnTo(page: number): void {
    this.#active = 0
    this.context.go({ recordPage: String(page) })
    this.renderRoot.querySelector('.scroller')?.scrollTo({ top: 0 })
  }

  #onKey(event: KeyboardEvent): void {
    const buttons = [...this.renderRoot.querySelectorAll<HTMLElement>('tbody button')]
    const at = buttons.indexOf(event.target as HTMLElement)
    const to = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: buttons.length - 1 }[event.key]
    if (to === undefined) return
    event.preventDefault()
    buttons[to]?.focus()
  }

  #heading({ name }: FieldInfo): TemplateResult {
    const { recordSort } = this.context.view
    const [order, arrow, next] =
      recordSort === name
        ? ['ascending', '↑', `-${name}`]
        : recordSort === `-${name}`
          ? ['descending', '↓', undefined]
          : [nothing, '', name]
    const sort = (): void => {
      this.context.go({ recordSort: next })
      this.#turnTo(0)
    }
    return html`<th scope="col" aria-sort=${order}>
      <button class="cut" title="Sort by ${name}" @click=${sort}>${name}<span aria-hidden="true"> ${arrow}</span></button>
    </th>`
  }

  #row(shown: ShownRecord, columns: FieldInfo[], at: number, isActive: boolean): TemplateResult {
    const { store, id, name, misfits } = shown
    const opener = `record ${id}`
    const activate = (): void => {
      this.#active = at
      this.requestUpdate()
    }
    const cell = (field: FieldInfo): TemplateResult => {
      const [link, second] = shown.references.get(field.name) ?? []
      // A keyboard reaches the same link in the record's details.
      const follow = (event: Event): void => {
        event.stopPropagation()
        open(this.context, { kind: 'record', store: link?.store ?? store, id: link?.id, opener })
      }
      const text = cellText(shown, field)
      const leadsOn = link && !second && !link.isMissing
      return html`<td>${leadsOn ? html`<span class="link" @click=${follow}>${text}</span>` : text}</td>`
    }
    return html`
      <tr @click=${() => open(this.context, { kind: 'record', store, id, opener })}>
        <td>
          <button class="cut mono" data-focus=${opener} tabindex=${isActive ? 0 : -1}
            aria-label=${name ? `${id}, ${clipped(name)}` : nothing} @focus=${activate}>${id}</button>
          ${misfits.length ? html`<span class="chip warn">does not fit</span>` : nothing}
        </td>
        ${columns.slice(1).map(cell)}
      </tr>`
  }

  #pager(page: number, last: number): unknown {
    const turner = (label: string, to: number, kind = ''): TemplateResult => {
      const isOff = to < 0 || to > last
      return html`<button class="icon-button ${kind}" aria-label=${label} title=${label} aria-disabled=${isOff}
        @click=${() => isOff || this.#turnTo(to)}>${icon('back')}</button>`
    }
    return last ? [turner('Previous page', page - 1), turner('Next page', page + 1, 'next')] : nothing
  }

  override render(): TemplateResult {
    const { host, view, storesVersion } = this.context
    const { name, fields, size } = this.store
    const { recordSearch: search, recordSort: sort, recordFilter } = view
    const found = this.#found([name, storesVersion, search, sort, recordFilter], () =>
      host.records.find(name, { search, sort, filter: filterOf(view) }),
    )
    const last = Math.max(0, Math.ceil(found.total / PAGE_ROWS) - 1)
    const page = Math.min(Number(view.recordPage) || 0, last)
    const start = page * PAGE_ROWS
    const rows = this.#shown([found, page], () => found.slice(start, start + PAGE_ROWS))
    const columns = fields.slice(0, MOST_COLUMNS)
    const active = Math.min(this.#active, rows.length - 1)
    const range = last ? `${number(start + 1)}–${number(start + rows.length)} of ` : ''
    const table = (): TemplateResult => html`
      <div class="scroller">
        <table aria-label="Records of ${name}">
          <thead><tr>${columns.map((field) => this.#heading(field))}</tr></thead>
          <tbody @keydown=${this.#onKey}>${rows.map((shown, at) => this.#row(shown, columns, at, at === active))}</tbody>
        </table>
      </div>`
    const empty = size
      ? emptyState('No record matches', 'The search reads every field, and the names of referred records.')
      : emptyState('This store is empty', 'Records that the app creates show up here.')
    return html`
      ${rows.length ? table() : empty}
      <div class="toolbar">
        <span class="quiet" aria-live="polite">${range}${counted(found.total, 'record')}</span>
        ${this.#pager(page, last)}
        <slot></slot>
      </div>`
  }
}

customElements.define('entente-record-table', RecordTable)
