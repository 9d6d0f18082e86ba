/** Reads what `mock.override` is given. */
import { checkOverlay } from '../catalogue/check-overlay.ts'
import { unlike } from '../catalogue/routing/filter.ts'
import { refusing } from '../contract/fault.ts'
import { overlay as OVERLAY } from '../contract/keys/response.ts'
import type { AgreementModel } from '../contract/model.ts'
import { readOverlay } from '../contract/overlay.ts'
import { show } from '../values/json.ts'
import { suggest } from '../values/suggest.ts'
import { checkTemplate } from '../values/template/compile.ts'
import type { ActiveOverride } from './choices.ts'
import type { Override } from './types.ts'

const OVERRIDE_KEYS = [...Object.keys(OVERLAY.keys), 'for', 'times']
const FILTER_KEYS = ['params', 'query', 'headers', 'cookies', 'body', 'variables']

/** Throws one error that lists every fault. */
export function readOverride(agreement: AgreementModel, written: Override): ActiveOverride {
  return refusing((reportAt) => {
    const report = reportAt('override')
    const refuseUnknown = (holder: object | undefined, known: string[]): void => {
      for (const key of Object.keys(holder ?? {}))
        if (!known.includes(key)) report([], `"${key}" is no key here.`, suggest(key, known))
    }
    const overlay = readOverlay(written, report)
    const { for: filter, times } = written ?? {}
    refuseUnknown(written, OVERRIDE_KEYS)
    refuseUnknown(filter, FILTER_KEYS)
    if (times !== undefined && !(Number.isInteger(times) && times > 0))
      report(['times'], `"times" cannot be ${show(times)}.`, 'Write a whole number above 0.')
    checkTemplate(filter, report)
    checkOverlay(agreement, overlay, 'The override', report)
    const applies: ActiveOverride['applies'] = filter && ((request) => !unlike(filter, request).length)
    return { id: agreement.id, overlay, applies, left: times ?? Infinity }
  })
}
