import { css, html, nothing, type TemplateResult } from 'lit'
import { live } from 'lit/directives/live.js'
import { copy, mapFields, own, stringify, tryJson } from '../../src/values/json.ts'
import { icon } from '../parts/icons.ts'
import { memo } from '../parts/memo.ts'
import { Part } from '../parts/part.ts'
import { type Choice, clearing, control, type Editing } from './controls.ts'
import { changesOf, type Draft, draftKey, type Entry } from './draft.ts'
import type { FieldInfo, Problem, ShownRecord, StoreInfo } from './host.ts'
import { labelOf, marksOf } from './values.ts'

/** A reference to a larger store is typed, and gets suggestions. */
const MOST_CHOICES = 200
const SUGGESTIONS = 20

/** Edits a record field by field or as JSON, or adds one. It sends `saved` with the record's id, and `cancel`. */
class RecordForm extends Part {
  static override styles = [
    Part.styles,
    css`
      .fields {
        display: grid;
        grid-template-columns: fit-content(32%) minmax(0, 1fr);
        gap: 8px 16px;
        align-items: start;
      }
      .fields > label {
        padding-top: 5px;
      }
      label small {
        display: block;
        color: var(--quiet);
        font-size: 11px;
      }
      .control {
        min-height: 30px;
      }
      .control > :is(input:not([type="checkbox"]), select, .choices) {
        flex: 1;
      }
      .unit {
        flex: none;
      }
      textarea.prose {
        font: inherit;
      }
      input[type="checkbox"] {
        flex: none;
        width: 16px;
        height: 16px;
        accent-color: var(--accent);
      }
      input[type="checkbox"]:focus-visible {
        outline-offset: 2px;
      }
      .choices {
        min-width: 0;
        max-height: 132px;
        padding: 2px 9px;
        overflow: auto;
        border: 1px solid var(--line-strong);
        border-radius: 7px;
      }
      .choices label {
        min-height: 26px;
      }
      .control > [aria-invalid="true"] {
        border-color: var(--bad);
      }
      .actions {
        position: sticky;
        bottom: -16px;
        margin: auto 0 -16px;
        padding: 10px 0 12px;
        border-top: 1px solid var(--line);
        background: var(--surface);
      }
      .control * {
        scroll-margin-bottom: 64px;
      }
      @media (max-width: 520px) {
        .fields {
          grid-template-columns: minmax(0, 1fr);
          gap: 3px;
        }
        label small {
          display: inline;
        }
      }
    `,
  ]

  declare store: StoreInfo
  /** None for a new record. */
  declare recordId?: string
  /** As it is now. Another tab may change or remove it while the form is open. */
  declare shown?: ShownRecord
  #problems: Problem[] = []
  #isSaving = false
  readonly #targets = memo<Map<string, Choice[] | undefined>>()

  get #draft(): Draft {
    const text = this.context.draft(draftKey(this.store.name, this.recordId))
    return (tryJson(text ?? '') as Draft | undefined) ?? { entries: {} }
  }

  #keep(draft?: Draft): void {
    this.context.keepDraft(draftKey(this.store.name, this.recordId), draft && stringify(draft))
    this.requestUpdate()
  }

  #refuse(problems: Problem[]): void {
    this.#problems = problems
    this.context.go({}, 'refusal')
  }

  #toggleJson(): void {
    const draft = this.#draft
    const { fields, problems } = changesOf(draft, this.store.fields)
    if (problems.length) {
      this.#refuse(problems)
      return
    }
    const base = this.shown?.record ?? {}
    const edited = copy({ ...base, ...fields })
    const text = Object.keys(edited).length ? stringify(edited, 2) : '{\n  \n}'
    this.#problems = []
    this.#keep(
      draft.json ? { entries: mapFields(fields, (value) => ({ value })) } : { entries: {}, json: { text, base } },
    )
  }

  async #submit(event: Event): Promise<void> {
    event.preventDefault()
    if (this.#isSaving) return
    const { store, recordId } = this
    const { fields, problems: unread } = changesOf(this.#draft, store.fields)
    if (unread.length) return this.#refuse(unread)
    if (recordId !== undefined && !Object.keys(fields).length) return this.#cancel()
    this.#isSaving = true
    const { id, problems } = await this.context.host.records
      .write(store.name, recordId, fields)
      .catch(({ message }: Error) => ({ id: undefined, problems: [{ message }] }))
    this.#isSaving = false
    if (id === undefined) return this.#refuse(problems)
    this.#keep()
    this.dispatchEvent(new CustomEvent('saved', { detail: id }))
  }

  #cancel(): void {
    this.#keep()
    this.dispatchEvent(new Event('cancel'))
  }

  /** With no search, undefined for a store that has too many to choose from. */
  #recordsOf(store: string, search?: string): Choice[] | undefined {
    const found = this.context.host.records.find(store, { search })
    if (search === undefined && found.total > MOST_CHOICES) return undefined
    return found
      .slice(0, search === undefined ? MOST_CHOICES : SUGGESTIONS)
      .map((one) => ({ value: one.key, label: one.name ? `${labelOf(one)} (${one.id})` : labelOf(one) }))
  }

  #choicesOf({ choices, target }: FieldInfo): Choice[] | undefined {
    if (!target)
      return choices?.map((value) => ({ value, label: typeof value === 'string' ? value : stringify(value) }))
    const known = this.#targets([this.context.storesVersion], () => new Map())
    if (!known.has(target)) known.set(target, this.#recordsOf(target))
    return known.get(target)
  }

  #field(field: FieldInfo, at: number, entries: Draft['entries']): TemplateResult {
    const { name, target, isList } = field
    const id = `field-${at}`
    const entry = own(entries, name) as Entry | undefined
    const enter = (next?: Entry): void => {
      const others = Object.entries(this.#draft.entries).filter(([other]) => other !== name)
      this.#keep({ entries: Object.fromEntries(next ? [...others, [name, next]] : others) })
    }
    const choices = this.#choicesOf(field)
    const editing: Editing = {
      field,
      id,
      stored: own(this.shown?.record, name),
      entry,
      isNew: this.recordId === undefined,
      isWrong: this.#problems.some((problem) => problem.field === name),
      choices,
      suggestions: target && !choices && !isList ? this.#recordsOf(target, entry?.text ?? '') : undefined,
      enter,
    }
    const cleared = clearing(editing)
    const clear = (): void => {
      enter(cleared)
      this.context.go({}, id)
    }
    return html`
      <label for=${id}>${name} <small>${marksOf(field)}</small></label>
      <div class="control line">
        ${control(editing)}
        ${
          cleared
            ? html`<button class="icon-button" type="button" aria-label="Clear ${name}" title="Clear"
              @click=${clear}>${icon('close')}</button>`
            : nothing
        }
      </div>`
  }

  #fields({ entries }: Draft): TemplateResult {
    const { fields, key } = this.store
    const isEditable = ({ name, derived }: FieldInfo): boolean => !derived && name !== key
    const editable = [...fields.filter(isEditable), ...(this.recordId === undefined ? fields.slice(0, 1) : [])]
    return html`<div class="fields">${editable.map((field, at) => this.#field(field, at, entries))}</div>`
  }

  #json(json: NonNullable<Draft['json']>): TemplateResult {
    const onInput = ({ target }: Event): void =>
      this.#keep({ entries: {}, json: { ...json, text: (target as HTMLTextAreaElement).value } })
    return html`<label class="field fills">Record (JSON)
      <textarea rows="5" data-focus="field-0" .value=${live(json.text)} @input=${onInput}></textarea></label>`
  }

  override render(): TemplateResult {
    const draft = this.#draft
    return html`
      <form class="filling" spellcheck="false" novalidate @submit=${this.#submit}>
        ${
          this.#problems.length
            ? html`<div class="callout bad stack" role="alert" tabindex="-1" data-focus="refusal">
              <h4>This record cannot be saved</h4>${this.#problems.map(({ message }) => html`<p>${message}</p>`)}</div>`
            : nothing
        }
        ${draft.json ? this.#json(draft.json) : this.#fields(draft)}
        ${this.recordId === undefined ? html`<p class="quiet">Any field that you leave out is generated.</p>` : nothing}
        <div class="line actions">
          <button class="button primary">Save</button>
          <button class="button" type="button" @click=${this.#cancel}>Cancel</button>
          <span class="grow"></span>
          <button class="button" type="button" aria-pressed=${!!draft.json} @click=${this.#toggleJson}>As JSON</button>
        </div>
      </form>`
  }
}

customElements.define('entente-record-form', RecordForm)
