/** Checks what a contract writes as `where` or `allow`. */

import { takesPlaceholders, withoutOpenBounds } from '../records/query/conditions.ts'
import { allPlaceholders } from '../records/query/inputs.ts'
import { walk } from '../values/json.ts'
import { isMatcher } from '../values/matchers/define.ts'
import type { Report } from '../values/report.ts'
import { checkTemplate } from '../values/template/compile.ts'

export function checkConditions(written: unknown, report: Report): boolean {
  if (!checkTemplate(withoutOpenBounds(written), report)) return false
  let isSound = true
  walk(written, (value, path) => {
    if (!isMatcher(value) || takesPlaceholders(value.$is) || !allPlaceholders(value).length) return
    const remedy = 'Write the placeholder by itself, among the values of anyOf or notAnyOf, or as a bound.'
    report(path, `In a condition, the matcher "${value.$is}" cannot hold a placeholder.`, remedy)
    isSound = false
  })
  return isSound
}
