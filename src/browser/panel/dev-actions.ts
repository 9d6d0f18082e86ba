/** The panel's requests to the dev server. */
import type { DevActions } from '../../../devtools-panel/dev-actions.ts'
import { stringify } from '../../values/json.ts'

export function devActions(base: string): DevActions {
  async function post<Result>(action: string, body: object): Promise<Result> {
    const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: stringify(body) }
    const response = await fetch(new URL(`${base}__entente/panel/${action}`, location.href), init).catch(() => {
      throw new Error('The dev server does not answer. Is it still running?')
    })
    const result = await response.json().catch(() => undefined)
    if (!response.ok) throw new Error(result?.error ?? `The dev server answered ${response.status}.`)
    return result
  }
  return {
    preview: (request) => post('save', { ...request, preview: true }),
    save: (request) => post('save', request),
    saveRecords: (stores) => post('records', { stores }),
    openInEditor: (place) => post('open', place),
  }
}
