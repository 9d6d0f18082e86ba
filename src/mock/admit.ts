/** Checks what code hands to a mock. Each of these throws one error that lists every fault. */

import { checkOverlay, checkOverlays } from '../catalogue/check-overlay.ts'
import { unlike } from '../catalogue/routing/filter.ts'
import { entriesOf, identify } from '../contract/entries.ts'
import { refusing } from '../contract/fault.ts'
import { LAYER_RULES, readLayer } from '../contract/layer.ts'
import { type AgreementModel, showPlace } from '../contract/model.ts'
import { normalise } from '../contract/normalise.ts'
import type { Source } from '../contract/types.ts'
import { own, show } from '../values/json.ts'
import { suggest } from '../values/suggest.ts'
import { checkTemplate } from '../values/template/check.ts'
import type { Standing } from './choices.ts'
import type { Override } from './types.ts'

const OVERRIDE_KEYS = [...Object.keys(LAYER_RULES), 'body', 'patch', 'for', 'times']
const FILTER_KEYS = ['params', 'query', 'headers', 'cookies', 'body']

/** `built` has the loaded entries that were read before, and gets the new ones. */
export function admitContracts(contracts: unknown, built: WeakMap<object, AgreementModel[]>): AgreementModel[] {
  const fresh = new Map<object, AgreementModel[]>()
  const agreements = refusing((reportAt) => {
    const all = entriesOf(contracts).flatMap((entry, index) => {
      const source = own(entry, '$source') as Source | undefined
      const known = source && built.get(entry as object)
      if (known) return known
      const report = reportAt(`contracts[${index}]`, source)
      const made = normalise(entry, report)
      for (const agreement of made) checkOverlays(agreement, report)
      if (source) fresh.set(entry as object, made)
      return made
    })
    return identify(all, ({ id, source }, first) =>
      reportAt('id', source)(
        [],
        `"${id}" is taken${showPlace(first.source)}.`,
        'Give each agreement an id of its own.',
      ),
    )
  })
  for (const [entry, made] of fresh) built.set(entry, made)
  return agreements
}

export function admitOverride(agreement: AgreementModel, written: Override): Standing {
  return refusing((reportAt) => {
    const report = reportAt('override')
    const overlay = readLayer(written, report)
    const { for: filter, times } = written ?? {}
    for (const [holder, known] of [
      [written, OVERRIDE_KEYS],
      [filter, FILTER_KEYS],
    ] as const) {
      const unknown = Object.keys(holder ?? {}).filter((key) => !known.includes(key))
      for (const key of unknown) report([], `"${key}" is no key here.`, suggest(key, known))
    }
    if (times !== undefined && !(Number.isInteger(times) && times > 0)) {
      report(['times'], `"times" cannot be ${show(times)}.`, 'Write a whole number above 0.')
    }
    checkTemplate(filter, report)
    checkOverlay(agreement, overlay, 'The override', report)
    const applies: Standing['applies'] = (request) => !filter || !unlike(filter, request).length
    return { id: agreement.id, overlay, applies, left: times ?? Infinity }
  })
}
