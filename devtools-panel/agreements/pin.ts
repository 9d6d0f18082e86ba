import { html, type TemplateResult } from 'lit'
import { keyed } from 'lit/directives/keyed.js'
import type { Context } from '../context.ts'
import type { AgreementInfo } from '../mock-types.ts'

/** Chooses a scenario for one agreement. */
export function pinSelect(
  context: Context,
  { id, scenarios }: AgreementInfo,
  builtIns: string[],
  focus: string,
): unknown {
  const { host, state, switched } = context
  const pinned = Object.hasOwn(state.pins, id) ? state.pins[id] : undefined
  const option = (name: string): TemplateResult =>
    html`<option value=${name} .selected=${name === pinned}>${name}</option>`
  const pin = ({ target }: Event): void => {
    host.mock.pin(id, (target as HTMLSelectElement).value || null)
    switched()
  }
  const select = html`
    <select class="pin ${pinned ? 'on' : ''}" aria-label="Pin a scenario for ${id}" data-focus=${focus} @change=${pin}>
      <option value="" .selected=${!pinned}>No pin</option>
      ${scenarios.map(option)}
      <optgroup label="Built in">${builtIns.filter((name) => !scenarios.includes(name)).map(option)}</optgroup>
    </select>`
  // Options that change in place would leave the selection on another name.
  return keyed(scenarios, select)
}
