/** A diff for a terminal, and for a pull request's comment. */
import { showPlace } from '../contract/model.ts'
import { printable } from '../values/escape.ts'
import type { Change, DiffReport } from './types.ts'

/** A comment on GitHub may have 65,536 characters. */
const LONGEST_SECTION = 28_000

const counted = ({ length }: Change[], kind: string): string => `${length} ${kind} change${length === 1 ? '' : 's'}`

function summaryOf({ breaking, compatible, unused = [] }: DiffReport): string {
  if (!breaking.length && !compatible.length && !unused.length) return 'Nothing has changed for a client.'
  const rest = unused.length ? ` ${unused.length} more would break only what the app does not use.` : ''
  return `${counted(breaking, 'breaking')}, ${counted(compatible, 'compatible')}.${rest}`
}

export function textDiff(report: DiffReport, paint: (colour: 'red' | 'green' | 'dim', text: string) => string): string {
  const lines = (changes: Change[], mark: string): string =>
    changes
      .map((change) => `${mark} ${printable(change.message)}${paint('dim', printable(showPlace(change)))}`)
      .join('\n')
  const summary = paint(report.breaking.length ? 'red' : 'green', summaryOf(report))
  return [lines(report.breaking, paint('red', '✗')), lines(report.compatible, paint('green', '✓')), summary]
    .filter(Boolean)
    .join('\n\n')
}

/** Nothing in it becomes markup, a link, an emoji or a mention. */
function asText(text: string): string {
  return printable(text)
    .replace(/[\\`*_[\]~|!$]/g, '\\$&')
    .replace(/[&<>]/g, (sign) => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;' })[sign] as string)
    .replace(/[@#](?=\w)|:(?=\/\/|[\w\\+-]+:)|www(?=\.)/gi, '$&&#8203;')
    .replace(/^(\d*)([-+#.)=])/, '$1\\$2')
}

function listOf(changes: Change[]): string {
  let length = 0
  const lines = changes
    .map((change) => `- ${asText(change.message + showPlace(change))}`)
    .filter((line) => (length += line.length + 1) < LONGEST_SECTION)
  return [...lines, ...(lines.length < changes.length ? [`- and ${changes.length - lines.length} more`] : [])].join(
    '\n',
  )
}

export function markdownDiff(report: DiffReport): string {
  const { breaking, compatible } = report
  return [
    `### ${breaking.length ? 'This change of the API can break the app' : 'This change of the API breaks nothing'}`,
    summaryOf(report),
    listOf(breaking),
    compatible.length
      ? `<details><summary>${counted(compatible, 'compatible')}</summary>\n\n${listOf(compatible)}\n\n</details>`
      : '',
  ]
    .filter(Boolean)
    .join('\n\n')
}
