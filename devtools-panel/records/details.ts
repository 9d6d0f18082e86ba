import { css, html, nothing, type TemplateResult } from 'lit'
import { isFields, listOf, stringify } from '../../src/values/json.ts'
import '../parts/code.ts'
import { Part } from '../parts/part.ts'
import { number } from '../words.ts'
import type { Children, FieldInfo, ShownRecord, StoreInfo } from './host.ts'
import { showTable } from './screens.ts'
import { fieldValue, marksOf, recordLink, textOf } from './values.ts'

const SHOWN_CHARACTERS = 2000

/** One record: its fields, the records that it refers to, and those that refer to it. */
class RecordDetails extends Part {
  static override styles = [
    Part.styles,
    css`
      :host {
        gap: 16px;
      }
      dd {
        white-space: pre-wrap;
      }
      dt small {
        display: block;
        font-size: 11px;
      }
      .links {
        display: flex;
        flex-wrap: wrap;
        gap: 0 14px;
      }
      .links .link {
        min-height: 24px;
      }
      summary {
        color: var(--quiet);
        line-height: 24px;
        cursor: pointer;
      }
    `,
  ]

  declare store: StoreInfo
  declare shown: ShownRecord
  declare related: Children[]

  #field(field: FieldInfo): TemplateResult {
    const { context, shown } = this
    const value = fieldValue(shown, field)
    const links = shown.references.get(field.name)?.map((link) => recordLink(context, link, field.name))
    const isNested = listOf(value).some(isFields)
    const text = isNested ? stringify(value, 2) : textOf(value)
    const contents = links?.length
      ? html`<dd class="links">${links}</dd>`
      : value == null || value === ''
        ? html`<dd class="quiet">${value === undefined ? 'not set' : text || 'empty'}</dd>`
        : html`<dd class=${isNested ? 'mono' : nothing}>${
            text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text
          }</dd>`
    return html`<dt>${field.name} <small>${marksOf(field)}</small></dt>${contents}`
  }

  #children({ store, field, total, first }: Children): TemplateResult {
    const { context } = this
    const showAll = (): void => showTable(context, store, { field, id: this.shown.id })
    return html`
      <div>
        <div class="line">
          <h4>${store} <span class="quiet">by ${field}</span></h4>
          <span class="chip">${number(total)}</span>
          ${
            total
              ? html`<button class="button ghost" aria-label="Show all ${store} by ${field}"
                @click=${showAll}>Show all</button>`
              : nothing
          }
        </div>
        <div class="links">${first.map((link) => recordLink(context, link, `child by ${field}`))}</div>
      </div>`
  }

  override render(): TemplateResult {
    const { context, store, shown } = this
    return html`
      ${
        shown.misfits.length
          ? html`<div class="callout warn stack"><h4>This record does not fit the contracts</h4>
            ${shown.misfits.map(({ message }) => html`<p>${message}</p>`)}</div>`
          : nothing
      }
      <dl>${store.fields.map((field) => this.#field(field))}</dl>
      ${this.related.map((children) => this.#children(children))}
      <details>
        <summary>As JSON</summary>
        <entente-code .context=${context} .label=${'the record'} .value=${shown.record}></entente-code>
      </details>`
  }
}

customElements.define('entente-record-details', RecordDetails)
