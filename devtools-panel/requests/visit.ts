import { html, nothing, type TemplateResult } from 'lit'
import type { Call } from '../../src/index.ts'
import type { SaveResult } from '../dev-actions.ts'
import { Part } from '../parts/part.ts'
import { cover } from '../parts/pieces.ts'
import { counted } from '../words.ts'
import { headOf } from './marks.ts'
import { savedNote } from './save.ts'

const NAMED = 5

/** Saves all the calls of a visit that no agreement covers. It sends `saved` when it has written, and `back`. */
class Visit extends Part {
  declare calls: [Call, ...Call[]]
  #result?: SaveResult

  override render(): TemplateResult {
    const { context, calls } = this
    const back = (): unknown => this.dispatchEvent(new Event('back'))
    const saved = ({ detail }: CustomEvent<SaveResult>): void => {
      this.#result = detail
      this.dispatchEvent(new Event('saved'))
      context.go({}, 'saved')
    }
    const refused = context.host.mock.calls().filter(({ miss, response }) => miss && Number(response?.status) >= 400)
    const addresses = [...new Set(refused.map((call) => headOf(call).join(' ')))]
    const named =
      addresses.length > NAMED ? [...addresses.slice(0, NAMED), `${addresses.length - NAMED} more`] : addresses
    const form = html`
      <p class="quiet">The real backend has answered ${counted(calls.length, 'call')} that no agreement covers. Tick what each new agreement should match.</p>
      ${named.length ? html`<p class="quiet">Calls that got an error are left out: ${named.join(', ')}.</p>` : nothing}
      <entente-save-form .context=${context} .kind=${'visit'} .calls=${calls} @saved=${saved} @cancel=${back}></entente-save-form>`
    return cover('Record this visit', nothing, this.#result ? savedNote(context, this.#result) : form, back)
  }
}

customElements.define('entente-visit', Visit)
