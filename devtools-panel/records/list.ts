import { css, html, nothing, type TemplateResult } from 'lit'
import { keyed } from 'lit/directives/keyed.js'
import type { Store } from '../../src/index.ts'
import '../parts/code.ts'
import { icon } from '../parts/icons.ts'
import { memo } from '../parts/memo.ts'
import { Part } from '../parts/part.ts'
import { cover, emptyState } from '../parts/pieces.ts'
import '../parts/rows.ts'
import type { Row } from '../parts/rows.ts'
import { counted } from '../words.ts'
import { type Column, cells, columnsOf, type StoreRecord } from './columns.ts'
import './form.ts'

const keyOf = ({ id }: StoreRecord): string => `record ${id}`

/** The records of one store, as a table. */
class Records extends Part {
  static override styles = [
    Part.styles,
    css`
      select {
        max-width: 50%;
      }
      .toolbar {
        flex-wrap: wrap;
      }
      entente-rows {
        overflow: auto;
      }
      entente-rows > div {
        min-width: var(--width);
      }
      .head {
        display: flex;
        flex: none;
        padding: 0 16px;
        overflow: hidden;
        border-block: 1px solid var(--line);
        background: var(--sunken);
        color: var(--quiet);
        font-weight: 600;
      }
      .row {
        gap: 0;
      }
      .cell {
        flex: none;
        padding-right: 10px;
        line-height: 32px;
      }
      .row .cell:first-child {
        color: var(--quiet);
      }
      /* The columns that do not fit wrap out of sight. A record's details have them all. */
      @media (max-width: 520px) {
        entente-rows > div {
          min-width: 0;
        }
        .head,
        .row {
          flex-wrap: wrap;
          align-content: flex-start;
          height: 32px;
          overflow: hidden;
        }
      }
    `,
  ]

  readonly #contents = memo<{ records: StoreRecord[]; columns: Column[]; rows: Row[] }>()
  /** The key of the record that is open. */
  #chosen?: string
  /** With no record open, a new one is being written. */
  #editing = false

  #show(key: string | undefined, editing: boolean, focus?: string): void {
    this.#chosen = key
    this.#editing = editing
    this.context.go({}, focus)
  }

  #written(): void {
    this.#show(undefined, false)
    this.context.switched('add')
  }

  #row(record: StoreRecord, columns: Column[]): Row {
    const key = keyOf(record)
    const render = (): TemplateResult => html`
      <button class="row mono" data-focus=${key} @click=${() => this.#show(key, false, 'back')}>
        ${cells(columns, record)}
      </button>`
    return { key, height: 32, render }
  }

  #form(name: string, store: Store, record?: StoreRecord): TemplateResult {
    const back = (): void => this.#show(this.#chosen, false, record ? 'back' : 'add')
    const form = html`<entente-record-form .context=${this.context} .store=${store} .record=${record}
      @done=${this.#written} @cancel=${back}></entente-record-form>`
    return cover(record ? `${name} ${record.id}` : `New in ${name}`, nothing, form, back)
  }

  #details(name: string, store: Store, record: StoreRecord): TemplateResult {
    const remove = (): void => {
      store.remove(record.id as string)
      this.#written()
    }
    const actions = html`
      <button class="button" @click=${() => this.#show(this.#chosen, true, 'record')}>Edit</button>
      <button class="button" @click=${remove}>Remove</button>`
    const code = html`<entente-code .context=${this.context} .label=${'the record'} .value=${record}></entente-code>`
    return cover(`${name} ${record.id}`, actions, code, () => this.#show(undefined, false, keyOf(record)))
  }

  #table(name: string, columns: Column[], rows: Row[]): TemplateResult {
    const width = columns.reduce((sum, column) => sum + column.width, 32)
    const follow = ({ target }: Event): void => {
      const list = target as HTMLElement
      ;(list.previousElementSibling as HTMLElement).scrollLeft = list.scrollLeft
    }
    return html`
      <div class="head mono" aria-hidden="true" inert>${cells(columns)}</div>
      <entente-rows .label=${`Records of ${name}`} .rows=${rows} .style=${`--width: ${width}px`}
        @scroll=${follow}></entente-rows>`
  }

  override render(): TemplateResult {
    const { host, view, storesVersion, go, switched } = this.context
    const names = host.mock.stores()
    const name = names.find((one) => one === view.store) ?? names[0]
    if (name === undefined)
      return emptyState('No records', 'A store or a resource in your contracts keeps its records here.')
    const store = host.mock.store(name)
    const { records, columns, rows } = this.#contents([name, storesVersion], () => {
      const records = store.list()
      const columns = columnsOf(records)
      return { records, columns, rows: records.map((record) => this.#row(record, columns)) }
    })
    const chosen = this.#chosen ? records.find((record) => keyOf(record) === this.#chosen) : undefined
    if (this.#chosen && !chosen) [this.#chosen, this.#editing] = [undefined, false]
    const reset = (): void => {
      store.reset()
      switched()
    }
    return html`
      <div class="list ${chosen || this.#editing ? 'covered' : ''}">
        <div class="toolbar">
          <select aria-label="Store"
            @change=${({ target }: Event) => go({ store: (target as HTMLSelectElement).value })}>
            ${names.map((one) => html`<option value=${one} .selected=${one === name}>${one}</option>`)}
          </select>
          <span class="quiet cut grow">${counted(records.length, 'record')}</span>
          <button class="button" data-focus="add"
            @click=${() => this.#show(undefined, true, 'record')}>${icon('add')} Add record</button>
          <button class="button" data-focus="reset" title="Back to the records that the contract gives"
            @click=${reset}>${icon('reset')} Reset records</button>
        </div>
        ${
          rows.length
            ? keyed(name, this.#table(name, columns, rows))
            : emptyState('This store is empty', 'Records that the app creates show up here.')
        }
      </div>
      ${this.#editing ? this.#form(name, store, chosen) : chosen ? this.#details(name, store, chosen) : nothing}`
  }
}

customElements.define('entente-records', Records)
