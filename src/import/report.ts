/** Tells the user what a conversion has left out or changed, in few lines however large the input is. */
import { sourceOf } from '../files/origins.ts'
import { printable } from '../values/escape.ts'
import { append } from '../values/groups.ts'
import type { Note } from './conversion.ts'

const PLACES = 5
const MESSAGES_OF_A_KIND = 5
const SUMMED_KINDS = 6
const LONGEST_MESSAGE = 300

interface Finding {
  message: string
  /** In the order of the input. */
  places: { file: string; position: string }[]
}

/** Messages that start with the same words, but for what they quote, are of one kind. This only shortens the report. */
function byKind(notes: Note[], root: string): Finding[][] {
  const placed = notes
    .map(({ origin, message }) => ({ ...sourceOf(root, origin), message }))
    .sort((a, b) => (a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1))
  const distinct = new Map(placed.map((one) => [[one.file, one.line, one.column, one.message].join(), one]))
  const places = new Map<string, Finding['places']>()
  for (const { file, line, column, message } of distinct.values())
    append(places, message, { file, position: `${line}:${column}` })
  const kinds = new Map<string, Finding[]>()
  for (const [message, found] of places) {
    const kind = message
      .replace(/"[^"]*"/g, '')
      .split(' ', 4)
      .join()
    append(kinds, kind, {
      message: message.length > LONGEST_MESSAGE ? `${message.slice(0, LONGEST_MESSAGE)}…` : message,
      places: found,
    })
  }
  return [...kinds.values()]
}

const countOf = (findings: Finding[]): number => findings.reduce((sum, { places }) => sum + places.length, 0)

const firstLine = ({ message, places: [first] }: Finding): string =>
  printable(`${first?.file}:${first?.position} ${message}`)

function paragraph(finding: Finding): string {
  const { places } = finding
  const others = places
    .slice(1, PLACES + 1)
    .map(({ file, position }, at) => (file === places[at]?.file ? position : `${file}:${position}`))
  const more = places.length - others.length - 1
  return (
    firstLine(finding) +
    (others.length ? `\n  Also at ${printable(others.join(', '))}${more ? ` and ${more} more` : ''}` : '')
  )
}

/** For `entente import`: a paragraph for each message, with the first places that it applies to. */
export function listNotes(notes: Note[], root: string): string[] {
  return byKind(notes, root).flatMap((findings) => {
    const more = countOf(findings.slice(MESSAGES_OF_A_KIND))
    return [
      ...findings.slice(0, MESSAGES_OF_A_KIND).map(paragraph),
      ...(more ? [`  And ${more} more of this kind.`] : []),
    ]
  })
}

/** For `entente check`: one line for each of the commonest kinds. */
export function sumUpNotes(notes: Note[], root: string): string[] {
  const kinds = byKind(notes, root).sort((a, b) => countOf(b) - countOf(a))
  const lines = kinds.slice(0, SUMMED_KINDS).map((findings) => {
    const more = countOf(findings) - 1
    return firstLine(findings[0] as Finding) + (more ? ` (and ${more} more like it)` : '')
  })
  const rest = countOf(kinds.slice(SUMMED_KINDS).flat())
  return rest ? [...lines, `And ${rest} more, which "entente import" lists.`] : lines
}
