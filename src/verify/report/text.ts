/** A run's report for a terminal: the drift first, then what else the reader should know. */
import { showPlace } from '../../contract/model.ts'
import { type Difference, showDifference } from '../../values/difference.ts'
import { printable } from '../../values/escape.ts'
import { append } from '../../values/groups.ts'
import type { VerifyCheck, VerifyReport, VerifyResult } from '../types.ts'
import { type Cause, causesOf } from './causes.ts'

export type Paint = (colour: 'green' | 'red' | 'yellow' | 'dim', text: string) => string

const LISTED = 20
const NAMED = 4
/** With more passes than this, a line for each would push the drift off the screen. */
const MOST_TICKS = 50

export const NOTHING_VERIFIED =
  'Nothing was verified, which is no pass. Check the filters, and the reasons for what was skipped.'

export const nameOf = ({ id, scenario }: VerifyResult): string => (scenario ? `${id} [${scenario}]` : id)

const someOf = (items: string[], most: number): string[] =>
  items.length > most + 1 ? [...items.slice(0, most), `and ${items.length - most} more`] : items

export function detailsOf(
  { reason, curl, status, message, differences }: VerifyCheck,
  shown: Difference[] = differences,
): string[] {
  return [
    ...(reason ? [reason] : []),
    ...someOf(shown.map(showDifference), LISTED),
    ...(curl ? [curl] : []),
    ...(message ? [`The backend answered ${status}: ${message}`] : []),
  ]
}

const indented = (lines: string[]): string[] => lines.map((line) => `    ${printable(line)}`)

function driftLines({ check, differences, results }: Cause, paint: Paint): string[] {
  const [first, ...others] = results as [VerifyResult, ...VerifyResult[]]
  const what = check.name === 'answer' ? '' : `: ${check.name}`
  const also = others.length ? [`Also in ${someOf(others.map(nameOf), NAMED).join(', ')}`] : []
  return [
    `${paint('red', '✗')} ${printable(nameOf(first))}${paint('dim', printable(showPlace(first.source)))}${printable(what)}`,
    ...indented([...detailsOf(check, differences), ...also]),
  ]
}

function warningLines({ warnings }: VerifyReport, paint: Paint): string[] {
  const byMessage = new Map<string, string[]>()
  for (const { message, field, ids } of warnings)
    append(byMessage, message, /^(query\.|headers\.|status$)/.test(field) ? `${field} of ${ids[0]}` : field)
  return [...byMessage].flatMap(([message, fields]) => [
    `${paint('yellow', '!')} ${message}`,
    ...indented(someOf(fields, LISTED)),
  ])
}

/** A reason's first sentence is its kind, and the rest concerns one agreement. */
function skipLines({ results }: VerifyReport, paint: Paint): string[] {
  const byReason = new Map<string, string[]>()
  for (const result of results)
    for (const { outcome, name, reason = '', message, status } of result.checks) {
      const [, kind = reason, detail = ''] = /^(.*?\.) (.*)$/s.exec(reason) ?? []
      const which = nameOf(result) + (name === 'answer' ? '' : ` (${name})`)
      const more = [detail, message && `The backend answered ${status}: ${message}`].filter(Boolean).join(' ')
      if (outcome === 'skipped') append(byReason, kind, more ? `${which}: ${more}` : which)
    }
  return [...byReason]
    .toSorted(([, a], [, b]) => b.length - a.length)
    .flatMap(([reason, all]) => [
      `${paint('yellow', '-')} ${all.length} skipped: ${printable(reason)}`,
      ...indented(someOf(all, NAMED)),
    ])
}

export function textReport(report: VerifyReport, paint: Paint): string {
  const { results, leftovers, hint, ok, passed, failed, skipped, requests } = report
  const ticks = results
    .filter(({ outcome }) => outcome === 'passed' && passed <= MOST_TICKS)
    .map((one) => `${paint('green', '✓')} ${printable(nameOf(one))}${paint('dim', printable(showPlace(one.source)))}`)
  const left = leftovers.map(({ id, record, reason }) => `${record}, made by ${id}. ${reason}`)
  const all = results.flatMap((result) => result.checks)
  const checks = all.filter(({ outcome }) => outcome !== 'skipped').length
  const sections = [
    ...causesOf(results, hint).map((cause) => driftLines(cause, paint)),
    hint ? [printable(hint)] : [],
    warningLines(report, paint),
    ticks,
    skipLines(report, paint),
    left.length
      ? [`${paint('yellow', '!')} The run could not remove these records of its own:`, ...indented(left)]
      : [],
    [
      paint(ok ? 'green' : 'red', `${passed} passed, ${failed} failed, ${skipped} skipped`) +
        paint('dim', ` (${checks} of ${all.length} checks made, ${requests} requests)`),
      ...(passed || failed ? [] : [NOTHING_VERIFIED]),
    ],
  ]
  return sections
    .filter(({ length }) => length)
    .map((lines) => lines.join('\n'))
    .join('\n\n')
}
