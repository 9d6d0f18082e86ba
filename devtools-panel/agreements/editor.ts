import { css, html, nothing, type TemplateResult } from 'lit'
import { live } from 'lit/directives/live.js'
import type { Edit, Refusal } from '../host.ts'
import type { AgreementInfo } from '../mock-types.ts'
import { overruledNote } from '../overruled.ts'
import { memo } from '../parts/memo.ts'
import { Part } from '../parts/part.ts'
import { bodyText, type Draft, delayText, FIELDS, toDraft, toEdit } from './draft.ts'

/** Changes the status, delay and body of one agreement's answer. */
class Editor extends Part {
  static override styles = [
    Part.styles,
    css`
      form {
        padding-top: 14px;
        border-top: 1px solid var(--line);
      }
      .callout .button {
        justify-self: start;
      }
    `,
  ]

  declare agreement: AgreementInfo
  readonly #plain = memo<string>()
  #refusal?: Refusal

  /** The text of the body that the agreement gives with no edit. */
  get #answer(): string {
    return this.#plain([this.agreement], () => bodyText(this.context.host.plainAnswer(this.agreement.id)))
  }

  #keyOf(field: string): string {
    return `edit ${field} ${this.agreement.id}`
  }

  get #draft(): Draft {
    const { edits, host, draft } = this.context
    const { id } = this.agreement
    const texts = toDraft(this.#answer, edits.get(id) ?? host.offEdits().get(id)?.edit)
    for (const field of FIELDS) texts[field] = draft(this.#keyOf(field)) ?? texts[field]
    return texts
  }

  #type(field: string, text: string): void {
    this.context.keepDraft(this.#keyOf(field), text)
    this.#refusal = undefined
    this.requestUpdate()
  }

  async #set(edit: Edit | undefined): Promise<void> {
    const { host, keepDraft, switched } = this.context
    this.#refusal = await host.edit(this.agreement.id, edit)
    if (this.#refusal) return
    for (const field of FIELDS) keepDraft(this.#keyOf(field))
    switched('apply')
  }

  async #apply(extra?: Edit): Promise<void> {
    try {
      const edit = toEdit(this.#answer, this.#draft)
      await this.#set(edit && { ...edit, ...extra })
    } catch (error) {
      this.#refusal = { faults: [(error as Error).message], breaksAgreement: false }
    }
    if (this.#refusal) this.context.go({}, 'refusal')
  }

  #refused({ faults, breaksAgreement }: Refusal): TemplateResult {
    return html`
      <div class="callout bad stack" role="alert" tabindex="-1" data-focus="refusal">
        <h4>${breaksAgreement ? 'This edit does not fit the agreement' : 'This edit cannot be applied'}</h4>
        <div>${faults.map((fault) => html`<p>${fault}</p>`)}</div>
        ${
          breaksAgreement
            ? html`<p class="quiet">To see how the app takes an answer that the contract forbids, apply it all the same.</p>
              <button class="button" type="button" @click=${() => this.#apply({ unchecked: true })}>Apply unchecked</button>`
            : nothing
        }
      </div>`
  }

  #startFrom(what: string, body: unknown): unknown {
    const text = bodyText(body)
    return text && text !== this.#draft.body
      ? html`<button class="button ghost" type="button" @click=${() => this.#type('body', text)}>Start from ${what}</button>`
      : nothing
  }

  override render(): TemplateResult {
    const { id, response } = this.agreement
    const edit = this.context.edits.get(id)
    const off = this.context.host.offEdits().get(id)
    const draft = this.#draft
    const last = this.context.host.mock.calls().findLast((call) => call.agreement === id && call.response)
      ?.response?.body
    const onInput = ({ target }: Event): void => {
      const { name, value } = target as HTMLInputElement
      this.#type(name, value)
    }
    const submit = (event: Event): void => {
      event.preventDefault()
      void this.#apply()
    }
    return html`
      <form class="filling" autocomplete="off" spellcheck="false" @input=${onInput} @submit=${submit}>
        <div class="line">
          <h4>Edit the answer</h4>
          ${edit ? html`<span class="chip accent">${edit.unchecked ? 'edited, unchecked' : 'edited'}</span>` : nothing}
          ${overruledNote(this.context, 'override', id)}
        </div>
        ${off ? html`<div class="callout warn"><p>This edit is off. ${off.reason}</p></div>` : nothing}
        <div class="line">
          <label class="field">Status
            <input name="status" inputmode="numeric"
              placeholder=${typeof response.status === 'number' ? response.status : 200} .value=${live(draft.status)} />
          </label>
          <label class="field">Delay (ms)
            <input name="delay" placeholder=${delayText(response.delay) || '0, 200-800, forever'}
              .value=${live(draft.delay)} />
          </label>
        </div>
        <label class="field fills">Body (JSON)
          <textarea name="body" rows="5" placeholder="As the contract gives it" .value=${live(draft.body)}></textarea>
        </label>
        ${this.#refusal ? this.#refused(this.#refusal) : nothing}
        <div class="line wrap">
          <button class="button primary" data-focus="apply">Apply</button>
          ${
            edit || off
              ? html`<button class="button" type="button" @click=${() => this.#set(undefined)}>Remove edit</button>`
              : nothing
          }
          ${this.#startFrom('the last answer', last)}
          ${this.#startFrom('the contract', response.body)}
        </div>
      </form>`
  }
}

customElements.define('entente-editor', Editor)
