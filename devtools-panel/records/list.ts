import { css, html, nothing, type TemplateResult } from 'lit'
import { keyed } from 'lit/directives/keyed.js'
import '../parts/code.ts'
import { icon } from '../parts/icons.ts'
import { memo } from '../parts/memo.ts'
import { Part } from '../parts/part.ts'
import { cover, emptyState } from '../parts/pieces.ts'
import '../parts/rows.ts'
import type { Row } from '../parts/rows.ts'
import { clipped, counted } from '../words.ts'

type StoreRecord = Record<string, unknown>

const keyOf = ({ id }: StoreRecord): string => `record ${id}`

function summary({ id: _, ...fields }: StoreRecord): string {
  const pairs = Object.entries(fields).map(([name, value]) => `${name}: ${JSON.stringify(value)}`)
  return clipped(pairs.join(', '))
}

class Records extends Part {
  static override styles = [
    Part.styles,
    css`
      select {
        max-width: 50%;
      }
      .chip {
        min-width: 26px;
        max-width: 90px;
        text-align: center;
      }
    `,
  ]

  readonly #contents = memo<{ records: StoreRecord[]; rows: Row[] }>()
  #chosen?: string

  #choose(key: string | undefined, focus?: string): void {
    this.#chosen = key
    this.context.go({}, focus)
  }

  #row(record: StoreRecord): Row {
    const key = keyOf(record)
    const render = (): TemplateResult => html`
      <button class="row" data-focus=${key} @click=${() => this.#choose(key, 'back')}>
        <span class="chip">${String(record.id)}</span> <span class="mono cut grow">${summary(record)}</span>
      </button>`
    return { key, height: 36, render }
  }

  #details(store: string, record: StoreRecord): TemplateResult {
    const code = html`<entente-code .context=${this.context} .label=${'the record'} .value=${record}></entente-code>`
    return cover(`${store} ${record.id}`, nothing, code, () => this.#choose(undefined, keyOf(record)))
  }

  override render(): TemplateResult {
    const { host, view, storesVersion, go, switched } = this.context
    const names = host.mock.stores()
    const name = names.find((one) => one === view.store) ?? names[0]
    if (name === undefined) return emptyState('No records', 'A resource in your contracts keeps its records here.')
    const store = host.mock.store(name)
    const { records, rows } = this.#contents([name, storesVersion], () => {
      const records = store.list()
      return { records, rows: records.map((record) => this.#row(record)) }
    })
    const chosen = this.#chosen ? records.find((record) => keyOf(record) === this.#chosen) : undefined
    if (!chosen) this.#chosen = undefined
    const reset = (): void => {
      store.reset()
      switched()
    }
    return html`
      <div class="list ${chosen ? 'covered' : ''}">
        <div class="toolbar">
          <select aria-label="Store"
            @change=${({ target }: Event) => go({ store: (target as HTMLSelectElement).value })}>
            ${names.map((one) => html`<option value=${one} .selected=${one === name}>${one}</option>`)}
          </select>
          <span class="quiet cut grow">${counted(records.length, 'record')}</span>
          <button class="button" data-focus="reset" title="Back to the records that the contract gives"
            @click=${reset}>${icon('reset')} Reset records</button>
        </div>
        ${
          rows.length
            ? keyed(name, html`<entente-rows .label=${`Records of ${name}`} .rows=${rows}></entente-rows>`)
            : emptyState('This store is empty', 'Records that the app creates show up here.')
        }
      </div>
      ${chosen ? this.#details(name, chosen) : nothing}`
  }
}

customElements.define('entente-records', Records)
