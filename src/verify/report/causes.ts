/** Groups the failed checks of a run by what went wrong, so that one renamed field is one entry. */
import type { Difference } from '../../values/difference.ts'
import { append } from '../../values/groups.ts'
import type { VerifyCheck, VerifyResult } from '../types.ts'

export interface Cause {
  /** The first check that shows it. */
  check: VerifyCheck
  differences: Difference[]
  results: VerifyResult[]
}

interface Sighting {
  result: VerifyResult
  check: VerifyCheck
  difference?: Difference
}

const kindOf = (actual: string): string =>
  /^(nothing|null)$/.test(actual)
    ? actual
    : (/^["[{]/.exec(actual)?.[0] ?? typeof JSON.parse(/^(-?\d+|true|false)/.exec(actual)?.[0] ?? '""'))

/** A field is the same one wherever a record shows it: in a list, by itself, or inside another. */
function keyOf({ result, check, difference }: Sighting, isMassive: (status: string) => boolean): string {
  if (!difference) return String(check.reason)
  const { field, expected, actual } = difference
  if (field === 'status')
    return isMassive(actual)
      ? actual
      : `${check.name} ${expected} ${actual} ${check.name === 'answer' ? (check.message ?? result.id) : ''}`
  const name = field
    .replace(/\[\d+\]/g, '')
    .split('.')
    .at(-1)
  if (field.startsWith('request.')) return `request ${name} ${expected.replace(/^".*"/, '')}`
  const isOfWholeList = /record|page|cursor/.test(expected) || name === 'body'
  return isOfWholeList
    ? `${result.id} ${check.name} ${field}`
    : `${name} ${kindOf(actual)} ${Number(check.status) >= 400}`
}

/** With `hint`, the refusals that it explains are one cause. */
export function causesOf(results: VerifyResult[], hint = ''): Cause[] {
  const byKey = new Map<string, Sighting[]>()
  for (const result of results)
    for (const check of result.checks.filter(({ outcome }) => outcome === 'failed'))
      for (const difference of check.differences.length ? check.differences : [undefined]) {
        const sighting = { result, check, difference }
        append(
          byKey,
          keyOf(sighting, (status) => hint.includes(`got a ${status}`)),
          sighting,
        )
      }
  // Causes that one request shows, and that concern the same agreements, share an entry.
  const causes: Cause[] = []
  for (const sightings of byKey.values()) {
    const [{ check, difference }] = sightings as [Sighting]
    const concerned = [...new Set(sightings.map(({ result }) => result))]
    const isAlike = (cause: Cause): boolean =>
      cause.check === check &&
      cause.results.length === concerned.length &&
      cause.results.every((one, at) => one === concerned[at])
    const cause = causes.find(isAlike) ?? { check, differences: [], results: concerned }
    if (!causes.includes(cause)) causes.push(cause)
    if (difference) cause.differences.push(difference)
  }
  return causes
}
