import { css, html, nothing, type TemplateResult } from 'lit'
import type { Call } from '../../src/index.ts'
import { parseJson } from '../../src/values/json.ts'
import type { SavePreview, SaveRequest } from '../dev-actions.ts'
import type { CallResponse } from '../mock-types.ts'
import { Part } from '../parts/part.ts'
import './preview.ts'
import { realAnswer, recorded } from './recorded.ts'

export type SaveKind = 'agreement' | 'scenario' | 'visit'

const FIELDS = ['name', 'status', 'body'] as const

/** Only the path's plain words: a segment with digits is an id, or may be a credential. */
function fileNameFor({ request }: Call): string {
  if (request.operation?.name) return `${request.operation.name}.yaml`
  const words = request.path.split('/').filter((segment) => /^[a-z][a-z_-]{0,23}$/i.test(segment))
  return `${[request.method, ...words.slice(-4)].join('-').toLowerCase()}.yaml`
}

/** Names a save, and shows what it would write. It sends `saved` with the result, and `cancel`. */
class SaveForm extends Part {
  static override styles = [
    Part.styles,
    css`
      .actions {
        position: sticky;
        bottom: -16px;
        padding: 8px 0;
        background: var(--surface);
      }
      .status {
        flex: 0 0 72px;
      }
    `,
  ]

  declare kind: SaveKind
  /** Only a visit has more than one. */
  declare calls: [Call, ...Call[]]
  #chosen: Record<string, boolean> = {}
  #preview?: SavePreview
  #problem?: string
  #busy = false

  override firstUpdated(): void {
    void this.#look()
  }

  #keyOf(field: string): string {
    const [{ request }] = this.calls
    return `save ${this.kind} ${request.method} ${request.path} ${field}`
  }

  #text(field: (typeof FIELDS)[number]): string {
    const name = { agreement: fileNameFor(this.calls[0]), scenario: 'recorded', visit: 'recorded.yaml' }[this.kind]
    return this.context.draft(this.#keyOf(field)) ?? { name, status: '200', body: '{}' }[field]
  }

  #typedAnswer(): CallResponse {
    const text = this.#text('body').trim()
    try {
      return {
        status: Number(this.#text('status')),
        headers: { 'content-type': 'application/json' },
        body: text ? parseJson(text) : undefined,
      }
    } catch (error) {
      throw new Error(`The body is not valid JSON: ${(error as Error).message}`)
    }
  }

  #request(): SaveRequest {
    const [call] = this.calls
    const common = { name: this.#text('name').trim(), chosen: this.#chosen }
    if (this.kind === 'visit') return { ...common, calls: this.calls.map((one) => recorded(one)) }
    const scenarioOf = this.kind === 'scenario' ? call.agreement : undefined
    return { ...common, scenarioOf, ...recorded(call, realAnswer(call) ?? this.#typedAnswer()) }
  }

  async #try(work: () => Promise<void>): Promise<void> {
    this.#problem = await work().then(
      () => undefined,
      (error: Error) => error.message,
    )
    this.requestUpdate()
  }

  async #look(change?: Record<string, boolean>): Promise<void> {
    if (this.kind === 'scenario') return
    const chosen = (this.#chosen = { ...this.#chosen, ...change })
    await this.#try(async () => {
      const preview = await this.context.host.dev?.preview(this.#request())
      if (chosen === this.#chosen) this.#preview = preview
    })
  }

  #end(event: Event): void {
    for (const field of FIELDS) this.context.keepDraft(this.#keyOf(field))
    this.dispatchEvent(event)
  }

  async #submit(event: SubmitEvent): Promise<void> {
    event.preventDefault()
    if (this.#busy) return
    this.#busy = true
    await this.#try(async () =>
      this.#end(new CustomEvent('saved', { detail: await this.context.host.dev?.save(this.#request()) })),
    )
    this.#busy = false
  }

  override render(): TemplateResult {
    const { kind, context } = this
    const mustType = !realAnswer(this.calls[0])
    const keep = ({ target }: Event): void => {
      const { name, value } = target as HTMLInputElement
      if (name) context.keepDraft(this.#keyOf(name), value)
    }
    return html`
      <form class="stack" autocomplete="off" spellcheck="false" @input=${keep} @submit=${this.#submit}>
        <div class="line">
          <label class="field">${kind === 'scenario' ? 'Scenario name' : 'File name'}
            <input name="name" data-focus="name" required .value=${this.#text('name')} /></label>
          ${mustType ? html`<label class="field status">Status<input name="status" type="number" required min="200" max="599" .value=${this.#text('status')} /></label>` : nothing}
        </div>
        ${mustType ? html`<label class="field">Response body (JSON)<textarea name="body" rows="3" .value=${this.#text('body')}></textarea></label>` : nothing}
        ${
          this.#preview
            ? html`<entente-preview .context=${{ ...context }} .preview=${this.#preview} .isVisit=${kind === 'visit'}
              @choose=${({ detail }: CustomEvent) => this.#look(detail)}></entente-preview>`
            : nothing
        }
        ${this.#problem ? html`<div class="callout bad" role="alert"><p>${this.#problem}</p></div>` : nothing}
        <div class="line wrap actions">
          <button class="button primary">Save</button>
          <button class="button" type="button" @click=${() => this.#end(new Event('cancel'))}>Cancel</button>
          <span class="quiet">Credentials are left out.</span>
        </div>
      </form>`
  }
}

customElements.define('entente-save-form', SaveForm)
