import { css, html, nothing, type TemplateResult } from 'lit'
import { keyed } from 'lit/directives/keyed.js'
import type { Call } from '../../src/index.ts'
import { parseJson } from '../../src/values/json.ts'
import type { SaveResult } from '../dev-actions.ts'
import type { CallResponse } from '../mock-types.ts'
import '../parts/code.ts'
import { Part } from '../parts/part.ts'
import { sourceLink } from '../parts/pieces.ts'

type Kind = 'agreement' | 'scenario'

/** Only the path's plain words: a segment with digits is an id, or may be a credential. */
function fileNameFor({ request }: Call): string {
  if (request.operation?.name) return `${request.operation.name}.yaml`
  const words = request.path.split('/').filter((segment) => /^[a-z][a-z_-]{0,23}$/i.test(segment))
  return `${[request.method, ...words.slice(-4)].join('-').toLowerCase()}.yaml`
}

function typedResponse(form: FormData): CallResponse {
  const text = String(form.get('body')).trim()
  try {
    const headers = { 'content-type': 'application/json' }
    return { status: Number(form.get('status')), headers, body: text ? parseJson(text) : undefined }
  } catch (error) {
    throw new Error(`The body is not valid JSON: ${(error as Error).message}`)
  }
}

/** A miss has none, or the mock's own 404, unless a real backend has answered it. */
const realAnswer = ({ miss, response }: Call): CallResponse | undefined =>
  miss && response && response.status >= 400 ? undefined : response

/** Turns a miss or a real answer into a contract. */
class Save extends Part {
  static override styles = [
    Part.styles,
    css`
      form {
        padding: 12px;
        border: 1px solid var(--line-strong);
        border-radius: 9px;
      }
      .status {
        flex: 0 0 72px;
      }
    `,
  ]

  declare call: Call
  #kind?: Kind
  #busy = false
  #problem?: string
  #result?: SaveResult

  #show(kind: Kind | undefined, focus: string): void {
    this.#kind = kind
    this.#problem = undefined
    this.context.go({}, focus)
  }

  async #submit(event: SubmitEvent): Promise<void> {
    event.preventDefault()
    if (this.#busy) return
    const form = new FormData(event.target as HTMLFormElement)
    const { request, agreement } = this.call
    this.#busy = true
    try {
      this.#result = await this.context.host.dev?.save({
        name: String(form.get('name')).trim(),
        scenarioOf: this.#kind === 'scenario' ? agreement : undefined,
        request,
        typed: !realAnswer(this.call),
        response: realAnswer(this.call) ?? typedResponse(form),
      })
      this.#show(undefined, 'saved')
    } catch (error) {
      this.#problem = (error as Error).message
      this.requestUpdate()
    }
    this.#busy = false
  }

  #form(kind: Kind): TemplateResult {
    const { call } = this
    const mustType = !realAnswer(call)
    const [label, name] = kind === 'scenario' ? ['Scenario name', 'recorded'] : ['File name', fileNameFor(call)]
    return html`
      <form class="stack" @submit=${this.#submit}>
        <h4>${kind === 'scenario' ? `New scenario of ${call.agreement}` : 'New agreement'}</h4>
        <div class="line">
          <label class="field">${label}<input name="name" data-focus="name" required spellcheck="false"
            autocomplete="off" value=${name} /></label>
          ${
            mustType
              ? html`<label class="field status">Status<input name="status" type="number" required min="200" max="599"
                value="200" /></label>`
              : nothing
          }
        </div>
        ${
          mustType
            ? html`<label class="field">Response body (JSON)<textarea name="body" rows="3"
              spellcheck="false">{}</textarea></label>`
            : nothing
        }
        ${this.#problem ? html`<div class="callout bad" role="alert"><p>${this.#problem}</p></div>` : nothing}
        <div class="line">
          <button class="button primary">Save</button>
          <button class="button" type="button" @click=${() => this.#show(undefined, `save ${kind}`)}>Cancel</button>
          <span class="quiet">Credentials are left out.</span>
        </div>
      </form>`
  }

  #outcome({ source, paste, notes }: SaveResult): TemplateResult {
    const { context } = this
    return html`
      <div class="callout stack ${paste ? 'warn' : 'good'}" role="status" tabindex="-1" data-focus="saved">
        <h4>${paste ? 'Paste this into the agreement' : 'Saved'}</h4>
        ${source ? html`<p>${sourceLink(context, source)}</p>` : nothing}
        ${notes.map((note) => html`<p>${note}</p>`)}
        ${
          paste
            ? html`<entente-code .context=${context} .label=${'the scenario'} .value=${paste}></entente-code>`
            : nothing
        }
      </div>`
  }

  override render(): unknown {
    if (this.#kind) return keyed(this.#kind, this.#form(this.#kind))
    const kinds: Kind[] = this.call.agreement ? ['scenario', 'agreement'] : ['agreement']
    const button = (kind: Kind): TemplateResult =>
      html`<button class="button" data-focus="save ${kind}"
        @click=${() => this.#show(kind, 'name')}>Save as ${kind}</button>`
    return html`
      <div class="stack">
        ${this.#result ? this.#outcome(this.#result) : nothing}
        <div class="line wrap">${kinds.map(button)}</div>
      </div>`
  }
}

customElements.define('entente-save', Save)
