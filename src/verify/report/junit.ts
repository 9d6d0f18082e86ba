import { showPlace } from '../../contract/model.ts'
import { showDifference } from '../../values/difference.ts'
import type { VerifyCheck, VerifyReport, VerifyResult } from '../types.ts'
import { detailsOf, NOTHING_VERIFIED, nameOf } from './text.ts'

/** XML has no way to write most control characters. */
function xml(text: string): string {
  return text
    .replace(/[^\P{Cc}\n\t]|\p{Cs}|[\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`)
}

function testCase(result: VerifyResult, check: VerifyCheck, isFirst: boolean): string {
  const { source, duration } = result
  const { outcome, differences, reason = '' } = check
  const name = nameOf(result) + (isFirst ? '' : `: ${check.name}`)
  const place = source ? ` file="${xml(source.file)}" line="${source.line}"` : ''
  const message = xml(differences[0] ? showDifference(differences[0]) : reason)
  const inner = {
    passed: '',
    skipped: `<skipped message="${message}"/>`,
    failed: `<failure message="${message}">${xml([name + showPlace(source), ...detailsOf(check)].join('\n'))}</failure>`,
  }[outcome]
  return `<testcase name="${xml(name)}" classname="${xml(source?.file ?? 'contracts')}"${place} time="${isFirst ? duration / 1000 : 0}">${inner}</testcase>`
}

/** One test case for each check. */
export function junit({ results, passed, failed }: VerifyReport): string {
  const cases = results.flatMap((result) => result.checks.map((check, at) => testCase(result, check, at === 0)))
  const count = (outcome: string): number =>
    results.flatMap(({ checks }) => checks).filter((check) => check.outcome === outcome).length
  const empty = !passed && !failed
  if (empty)
    cases.push(`<testcase name="verify" classname="contracts"><failure message="${NOTHING_VERIFIED}"/></testcase>`)
  const counts = `tests="${cases.length}" failures="${count('failed') + Number(empty)}" skipped="${count('skipped')}"`
  return `<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${counts}>
  <testsuite name="entente verify" ${counts}>
    ${cases.join('\n    ')}
  </testsuite>
</testsuites>
`
}
