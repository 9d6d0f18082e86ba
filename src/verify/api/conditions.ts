/** Works out a `where` or an `allow` from what the run knows of a record and a user. */

import { allPlaceholders } from '../../records/query/inputs.ts'
import { asText, type Fields, listOf } from '../../values/json.ts'
import { isMatcher } from '../../values/matchers/define.ts'
import { compile } from '../../values/template/compile.ts'
import { lonePlaceholder, lookUp } from '../../values/template/placeholder.ts'
import { emptyRequest, requestScope } from '../../values/template/scope.ts'

/** Undefined when the run does not know a value that the answer depends on. */
export type Verdict = boolean | undefined

/** The value of a lone placeholder or of a literal. */
export function known(written: unknown, values: Fields): unknown {
  const placeholder = lonePlaceholder(written)
  if (placeholder) return placeholder.operation ? undefined : lookUp(values, placeholder.names[0] as string)
  return compile(written).varies ? undefined : written
}

function holds(key: string, written: unknown, record: Fields, values: Fields): Verdict {
  const actual = lonePlaceholder(key) ? known(key, values) : lookUp(record, key)
  if (actual === undefined) return undefined
  if (isMatcher(written)) {
    if (allPlaceholders(written).length) return undefined
    return !compile(written).check(actual, [], { mode: 'request', scope: requestScope(emptyRequest()) }).length
  }
  const wanted = known(written, values)
  if (wanted === undefined) return undefined
  return [actual].flat().some((one) => [wanted].flat().map(asText).includes(asText(one)))
}

export const all = (verdicts: Verdict[]): Verdict =>
  verdicts.includes(false) ? false : verdicts.includes(undefined) ? undefined : true

/** No conditions are always met. Of a list, any one is enough. */
export function meets(conditions: Fields | Fields[] | undefined, record: Fields, values: Fields): Verdict {
  const verdicts = listOf<Fields>(conditions).map((one) =>
    all(Object.entries(one).map(([key, written]) => holds(key, written, record, values))),
  )
  return !verdicts.length || verdicts.includes(true) ? true : verdicts.includes(undefined) ? undefined : false
}
