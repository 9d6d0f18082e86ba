/** The results of a run as text and as JUnit XML. */

import { showPlace } from '../contract/model.ts'
import { showDifference } from '../values/difference.ts'
import type { VerifyReport, VerifyResult } from './types.ts'

const LISTED = 20

export const nameOf = ({ id, scenario }: VerifyResult): string => (scenario ? `${id} [${scenario}]` : id)

export function detailsOf({ request, reason, differences, outcome }: VerifyResult): string[] {
  const more = differences.length - LISTED
  return [
    ...(request && outcome === 'failed' ? [`${request.method} ${request.url}`] : []),
    ...(reason ? [reason] : []),
    ...differences.slice(0, LISTED).map(showDifference),
    ...(more > 0 ? [`and ${more} more`] : []),
  ]
}

/** XML has no way to write most control characters. */
function xml(text: string): string {
  return text
    .replace(/[^\P{Cc}\n\t]|\p{Cs}|[\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`)
}

export const NOTHING_VERIFIED =
  'Nothing was verified, which is no pass. Check the filters, and the reasons for what was skipped.'

export function junit({ results, ok, failed, skipped }: VerifyReport): string {
  const cases = results.map((result) => {
    const { source, outcome, duration, differences, reason = '' } = result
    const place = source ? ` file="${xml(source.file)}" line="${source.line}"` : ''
    const message = xml(differences[0] ? showDifference(differences[0]) : reason)
    const inner = {
      passed: '',
      skipped: `<skipped message="${message}"/>`,
      failed: `<failure message="${message}">${xml([nameOf(result) + showPlace(source), ...detailsOf(result)].join('\n'))}</failure>`,
    }[outcome]
    return `<testcase name="${xml(nameOf(result))}" classname="${xml(source?.file ?? 'contracts')}"${place} time="${duration / 1000}">${inner}</testcase>`
  })
  const empty = !ok && !failed
  if (empty)
    cases.push(`<testcase name="verify" classname="contracts"><failure message="${NOTHING_VERIFIED}"/></testcase>`)
  const counts = `tests="${cases.length}" failures="${failed + Number(empty)}" skipped="${skipped}"`
  return `<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${counts}>
  <testsuite name="entente verify" ${counts}>
    ${cases.join('\n    ')}
  </testsuite>
</testsuites>
`
}
