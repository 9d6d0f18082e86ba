/** Tells the user what an import has left out or changed. */
import { sourceOf } from '../load/origins.ts'
import { printable } from '../values/escape.ts'
import type { Note } from './conversion.ts'

/** One paragraph for each message, in the order of the input, with every place that it applies to. */
export function listNotes(notes: Note[], root: string): string[] {
  const placed = notes
    .map(({ origin, message }) => ({ ...sourceOf(root, origin), message }))
    .sort((a, b) => (a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1))
  const places = new Map<string, Map<string, string>>()
  for (const { file, line, column, message } of placed) {
    places.set(message, (places.get(message) ?? new Map()).set(`${file}:${line}:${column}`, file))
  }
  return [...places].map(([message, found]) => {
    const all = [...found]
    const [first, ...others] = all.map(([place, file], at) =>
      printable(file === all[at - 1]?.[1] ? place.slice(file.length + 1) : place),
    )
    return `${first} ${printable(message)}${others.length ? `\n  Also at ${others.join(', ')}` : ''}`
  })
}
