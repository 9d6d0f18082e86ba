import { html, nothing, type TemplateResult } from 'lit'
import type { Store } from '../../src/index.ts'
import { parseJson, stringify } from '../../src/values/json.ts'
import { Part } from '../parts/part.ts'
import type { StoreRecord } from './columns.ts'

function parsed(text: string): StoreRecord {
  const value: unknown = parseJson(text)
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    throw new Error('A record is an object, such as { "name": "Tea" }.')
  return value as StoreRecord
}

/** Only what differs, so that a store still notes the time of the change. A field that was taken out is undefined. */
function changesOf(before: StoreRecord, after: StoreRecord): StoreRecord {
  if (after.id !== before.id) throw new Error('The id of a record cannot change. Add another record instead.')
  const keys = Object.keys({ ...before, ...after })
  const changed = keys.filter((key) => stringify(before[key]) !== stringify(after[key]))
  return Object.fromEntries(changed.map((key) => [key, after[key]]))
}

/** Edits a record as JSON, or adds one. It sends `done` when it has written, and `cancel`. */
class RecordForm extends Part {
  declare store: Store
  /** None for a new one. */
  declare record?: StoreRecord
  #text?: string
  #refusal?: string

  #submit(event: Event): void {
    event.preventDefault()
    const { store, record } = this
    try {
      const fields = parsed(this.#text as string)
      if (record) store.update(record.id as string, changesOf(record, fields))
      else store.add(fields)
      this.dispatchEvent(new Event('done'))
    } catch (error) {
      this.#refusal = (error as Error).message
      this.context.go({}, 'refusal')
    }
  }

  override render(): TemplateResult {
    this.#text ??= this.record ? stringify(this.record, 2) : '{\n  \n}'
    const onInput = ({ target }: Event): void => void (this.#text = (target as HTMLTextAreaElement).value)
    return html`
      <form class="filling" spellcheck="false" @submit=${this.#submit}>
        <label class="field fills">Record (JSON)
          <textarea rows="5" data-focus="record" .value=${this.#text} @input=${onInput}></textarea>
        </label>
        ${this.record ? nothing : html`<p class="quiet">The id, and any field that you leave out, is generated.</p>`}
        ${
          this.#refusal
            ? html`<div class="callout bad stack" role="alert" tabindex="-1" data-focus="refusal">
              <h4>This record cannot be saved</h4><p>${this.#refusal}</p></div>`
            : nothing
        }
        <div class="line">
          <button class="button primary">Save</button>
          <button class="button" type="button" @click=${() => this.dispatchEvent(new Event('cancel'))}>Cancel</button>
        </div>
      </form>`
  }
}

customElements.define('entente-record-form', RecordForm)
