import { css, html, nothing, type TemplateResult } from 'lit'
import type { Edit, Refusal } from '../host.ts'
import type { AgreementInfo } from '../mock-types.ts'
import { memo } from '../parts/memo.ts'
import { Part } from '../parts/part.ts'
import { bodyText, type Draft, delayText, toDraft, toEdit } from './draft.ts'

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
  readonly #applied = memo<Draft>()
  /** What the user has typed and not applied. */
  #typed: Partial<Draft> = {}
  #refusal?: Refusal

  get #draft(): Draft {
    const edit = this.context.edits.get(this.agreement.id)
    return { ...this.#applied([this.agreement, edit], () => toDraft(this.agreement, edit)), ...this.#typed }
  }

  #type(change: Partial<Draft>): void {
    this.#typed = { ...this.#typed, ...change }
    this.#refusal = undefined
    this.requestUpdate()
  }

  #set(edit: Edit | undefined): void {
    this.#refusal = this.context.host.edit(this.agreement.id, edit)
    if (this.#refusal) return
    this.#typed = {}
    this.context.switched('apply')
  }

  #apply(extra?: Edit): void {
    try {
      const edit = toEdit(this.agreement, this.#draft)
      this.#set(edit && { ...edit, ...extra })
    } catch (error) {
      this.#refusal = { faults: [{ message: (error as Error).message }], breaksAgreement: false }
    }
    if (this.#refusal) this.context.go({}, 'refusal')
  }

  #refused({ faults, breaksAgreement }: Refusal): TemplateResult {
    const remedy = faults[0]?.remedy
    return html`
      <div class="callout bad stack" role="alert" tabindex="-1" data-focus="refusal">
        <h4>${breaksAgreement ? 'This edit does not fit the agreement' : 'This edit cannot be applied'}</h4>
        <div>${faults.map(({ message }) => html`<p>${message}</p>`)}</div>
        ${remedy ? html`<p class="quiet">${remedy}</p>` : nothing}
        ${
          breaksAgreement
            ? html`<button class="button" type="button"
              @click=${() => this.#apply({ unchecked: true })}>Apply unchecked</button>`
            : nothing
        }
      </div>`
  }

  override render(): TemplateResult {
    const { id, response } = this.agreement
    const edit = this.context.edits.get(id)
    const draft = this.#draft
    const last = this.context.host.mock.calls().findLast((call) => call.agreement === id && call.response)
      ?.response?.body
    const onInput = ({ target }: Event): void => {
      const { name, value } = target as HTMLInputElement
      this.#type({ [name]: value })
    }
    const submit = (event: Event): void => {
      event.preventDefault()
      this.#apply()
    }
    return html`
      <form class="filling" autocomplete="off" spellcheck="false" @input=${onInput} @submit=${submit}>
        <div class="line">
          <h4>Edit the answer</h4>
          ${edit ? html`<span class="chip accent">${edit.unchecked ? 'edited, unchecked' : 'edited'}</span>` : nothing}
        </div>
        <div class="line">
          <label class="field">Status
            <input name="status" inputmode="numeric"
              placeholder=${typeof response.status === 'number' ? response.status : 200} .value=${draft.status} />
          </label>
          <label class="field">Delay (ms)
            <input name="delay" placeholder=${delayText(response.delay) || '0, 200-800, forever'}
              .value=${draft.delay} />
          </label>
        </div>
        <label class="field fills">Body (JSON)
          <textarea name="body" rows="5" placeholder="As the contract gives it" .value=${draft.body}></textarea>
        </label>
        ${this.#refusal ? this.#refused(this.#refusal) : nothing}
        <div class="line wrap">
          <button class="button primary" data-focus="apply">Apply</button>
          ${
            edit
              ? html`<button class="button" type="button" @click=${() => this.#set(undefined)}>Remove edit</button>`
              : nothing
          }
          ${
            last === undefined
              ? nothing
              : html`<button class="button ghost" type="button"
                @click=${() => this.#type({ body: bodyText(last) })}>Start from the last answer</button>`
          }
        </div>
      </form>`
  }
}

customElements.define('entente-editor', Editor)
