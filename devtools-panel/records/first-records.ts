import { html, nothing, type TemplateResult } from 'lit'
import { memo } from '../parts/memo.ts'
import { Part } from '../parts/part.ts'
import { savedNote } from '../requests/save.ts'
import { counted } from '../words.ts'
import type { PlannedStore } from './host.ts'
import { type Screen, update } from './screens.ts'

/** "Save as first records": shows which stores will be written, and then what came of it. */
class FirstRecords extends Part {
  declare screen: Screen
  readonly #plan = memo<PlannedStore[]>()
  #isSaving = false
  #problem?: string

  async #save(): Promise<void> {
    if (this.#isSaving) return
    this.#isSaving = true
    this.#problem = undefined
    try {
      const result = await this.context.host.records.saveAsFirst?.(this.screen.store)
      update(this.context, { result }, 'saved')
      if (!result?.paste) this.context.switched('saved')
    } catch (error) {
      this.#problem = (error as Error).message
      this.requestUpdate()
    }
    this.#isSaving = false
  }

  override render(): TemplateResult {
    const { host, storesVersion } = this.context
    const { store, result } = this.screen
    if (result) return savedNote(this.context, result, 'the records', 'the contracts')
    const planned = ({ name, size, reason }: PlannedStore): TemplateResult =>
      html`<dt>${name}</dt><dd>${counted(size, 'record')}${reason ? `, because ${reason}` : ''}</dd>`
    return html`
      <div class="filling">
        <p>These records will be written into the contracts in place of the first ones, so that every browser and
          every test starts with them.</p>
        <dl>${this.#plan([store, storesVersion], () => host.records.planSave(store)).map(planned)}</dl>
        ${this.#problem ? html`<div class="callout bad" role="alert"><p>${this.#problem}</p></div>` : nothing}
        <div class="line">
          <button class="button primary" @click=${this.#save}>Save</button>
          <span class="quiet">Credentials that were entered stay in this browser.</span>
        </div>
      </div>`
  }
}

customElements.define('entente-first-records', FirstRecords)
