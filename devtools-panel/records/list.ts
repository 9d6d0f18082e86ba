import { css, html, nothing, type TemplateResult } from 'lit'
import { keyed } from 'lit/directives/keyed.js'
import { icon } from '../parts/icons.ts'
import { memo } from '../parts/memo.ts'
import { Part } from '../parts/part.ts'
import { agreementLink, cover, emptyState, searchBox } from '../parts/pieces.ts'
import { counted, number } from '../words.ts'
import { showChange, undoBar, undoStyles } from './undo-bar.ts'
import './details.ts'
import { draftKey } from './draft.ts'
import './first-records.ts'
import './form.ts'
import type { Children, ShownRecord, StoreInfo } from './host.ts'
import { close, filterOf, open, type Screen, screensOf, showTable, update } from './screens.ts'
import './table.ts'
import { labelOf } from './values.ts'

/** The Records tab: the table of one store, the screens that lie over it, and what can be undone. */
class Records extends Part {
  static override styles = [
    Part.styles,
    undoStyles,
    css`
      .screens {
        position: relative;
      }
      .toolbar {
        flex-wrap: wrap;
      }
      .toolbar + .toolbar {
        padding-top: 0;
      }
      select {
        max-width: 40%;
      }
      .search {
        flex-basis: 110px;
      }
      .filter {
        max-width: 100%;
      }
      dt .link {
        min-height: 24px;
      }
      .operations {
        grid-template-columns: fit-content(70%) minmax(0, 1fr);
      }
    `,
  ]

  readonly #infos = memo<Map<string, StoreInfo>>()
  readonly #opened = memo<{ shown?: ShownRecord; related: Children[] }>()
  /** The last click has removed or reset something, and another control may now lie under the pointer. */
  #hasActed = false

  constructor() {
    super()
    const ignoreSecondClick = (event: MouseEvent): void => {
      if (this.#hasActed && event.detail > 1) event.stopPropagation()
      else this.#hasActed = false
    }
    this.addEventListener('click', ignoreSecondClick, true)
  }

  #infoOf(name: string): StoreInfo {
    const { host, storesVersion } = this.context
    const infos = this.#infos([storesVersion], () => new Map())
    if (!infos.has(name)) infos.set(name, host.records.store(name))
    return infos.get(name) as StoreInfo
  }

  #act(change: Promise<unknown>, focus: string): Promise<void> {
    this.#hasActed = true
    return showChange(this.context, change, focus)
  }

  #details({ store, id = '' }: Screen, shown: ShownRecord | undefined, related: Children[]): TemplateResult {
    const { context } = this
    const back = (): void => close(context)
    if (!shown) return cover(`${store} ${id}`, nothing, emptyState('No such record', 'It has been removed.'), back)
    const remove = async (): Promise<void> => {
      await context.host.records.remove(store, id)
      close(context)
    }
    const edit = (): void => open(context, { kind: 'form', store, id, opener: 'edit' }, 'field-0')
    const actions = html`
      ${context.draft(draftKey(store, id)) ? html`<span class="chip accent">unsaved</span>` : nothing}
      <button class="button" data-focus="edit" @click=${edit}>Edit</button>
      <button class="button" @click=${() => this.#act(remove(), 'undo')}>Remove</button>`
    const body = html`<entente-record-details .context=${context} .store=${this.#infoOf(store)} .shown=${shown}
      .related=${related}></entente-record-details>`
    return cover(`${store} ${id}`, actions, body, back)
  }

  #form({ store, id }: Screen, shown?: ShownRecord): TemplateResult {
    const { context } = this
    const back = (): void => close(context)
    const saved = ({ detail }: CustomEvent<string>): void => {
      if (id === undefined) update(context, { kind: 'record', id: detail })
      else back()
      context.switched('edit')
    }
    const form = html`<entente-record-form .context=${context} .store=${this.#infoOf(store)} .recordId=${id}
      .shown=${shown} @saved=${saved} @cancel=${back}></entente-record-form>`
    return cover(id === undefined ? `New in ${store}` : `${store} ${id}`, nothing, form, back)
  }

  #screen(screen: Screen): TemplateResult {
    const { context } = this
    const { host, storesVersion } = context
    const { kind, store, id } = screen
    const { shown, related } = this.#opened([store, id, storesVersion], () => {
      const shown = id === undefined ? undefined : host.records.record(store, id)
      return { shown, related: shown ? host.records.children(store, shown.id) : [] }
    })
    if (kind === 'record') return this.#details(screen, shown, related)
    if (kind === 'form') return this.#form(screen, shown)
    const back = (): void => close(context)
    if (kind === 'save') {
      const body = html`<entente-first-records .context=${context} .screen=${screen}></entente-first-records>`
      return cover(`First records of ${store}`, nothing, body, back)
    }
    const operations = this.#infoOf(store).operations.map(
      ({ id, verbs }) => html`<dt>${agreementLink(context, id)}</dt><dd class="quiet">${verbs.join(', ')}</dd>`,
    )
    return cover(`What uses ${store}`, nothing, html`<dl class="operations">${operations}</dl>`, back)
  }

  #filter({ name, fields, misfits }: StoreInfo): unknown {
    const { context } = this
    const filter = filterOf(context.view)
    if (!filter && !misfits) return nothing
    const target = typeof filter === 'object' && fields.find((one) => one.name === filter.field)?.target
    const parent = target && context.host.records.record(target, filter.id)
    const text =
      typeof filter === 'object'
        ? `${filter.field}: ${parent ? labelOf(parent) : filter.id}`
        : `${number(misfits)} ${misfits === 1 ? 'does' : 'do'} not fit the contracts`
    return html`
      <div class="toolbar">
        <button class="button filter" aria-pressed=${!!filter} data-focus="filter"
          @click=${() => showTable(context, name, filter ? undefined : 'misfits', filter ? 'store' : 'filter')}>
          <span class="cut">${text}</span>${filter ? icon('close') : nothing}</button>
      </div>`
  }

  #table(names: string[], info: StoreInfo): TemplateResult {
    const { context } = this
    const { host, view, go } = context
    const { name: store, operations, isChanged } = info
    const opening = (kind: Screen['kind'], focus?: string) => (): void =>
      open(context, { kind, store, opener: kind }, focus)
    const reset = (): unknown =>
      isChanged ? this.#act(host.records.reset(store), 'undo') : context.say('This store has its first records.')
    return html`
      <div class="toolbar">
        <select aria-label="Store" data-focus="store"
          @change=${({ target }: Event) => showTable(context, (target as HTMLSelectElement).value)}>
          ${names.map((one) => html`<option value=${one} .selected=${one === store}>${one}</option>`)}
        </select>
        ${searchBox('Search records', view.recordSearch, (recordSearch) => go({ recordSearch, recordPage: undefined }), 'Search')}
        <button class="button" data-focus="form" aria-label="Add record"
          @click=${opening('form', 'field-0')}>${icon('add')} Add</button>
      </div>
      ${this.#filter(info)}
      ${keyed(
        store,
        html`<entente-record-table .context=${context} .store=${info}>
          ${
            operations.length
              ? html`<button class="button ghost" data-focus="operations"
                @click=${opening('operations')}>Used by ${counted(operations.length, 'operation')}</button>`
              : nothing
          }
          ${
            host.records.saveAsFirst
              ? html`<button class="button ghost" data-focus="save"
                @click=${opening('save')}>Save as first records</button>`
              : nothing
          }
          <button class="button ghost" title="Back to the records that the contract gives"
            @click=${reset}>${icon('reset')} Reset records</button>
        </entente-record-table>`,
      )}`
  }

  override render(): TemplateResult {
    const { host, view } = this.context
    const names = host.mock.stores()
    const name = names.find((one) => one === view.store) ?? names[0]
    if (name === undefined)
      return emptyState('No records', 'A store or a resource in your contracts keeps its records here.')
    const top = screensOf(view).at(-1)
    const screen = top && names.includes(top.store) ? top : undefined
    return html`
      <div class="screens list">
        <div class="list ${screen ? 'covered' : ''}">${this.#table(names, this.#infoOf(name))}</div>
        ${screen ? keyed(`${screen.kind} ${screen.store} ${screen.id}`, this.#screen(screen)) : nothing}
      </div>
      ${undoBar(this.context, (change) => this.#act(change, 'undo'))}`
  }
}

customElements.define('entente-records', Records)
