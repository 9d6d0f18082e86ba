/** Replaces parts of a text. */
/** `text` takes the place of what stands from `start` to `end`. */
export type Edit = { start: number; end: number; text: string }

/** The offsets are all those of the original text. */
export function edited(text: string, edits: Edit[]): string {
  let from = 0
  const pieces = edits
    .toSorted((a, b) => a.start - b.start || a.end - b.end)
    .map((edit) => {
      const piece = text.slice(from, edit.start) + edit.text
      from = edit.end
      return piece
    })
  return pieces.join('') + text.slice(from)
}
