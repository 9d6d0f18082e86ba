/** Measures a JSON text before it is parsed, since its values take many times the memory of its characters. */

const TEXT_OR_SEPARATOR = /"[^"\\]*(?:\\.[^"\\]*)*"|[,[]/g

/** Whether more than `most` commas and opening brackets stand outside its texts. Each starts a value. */
export function listsMoreThan(text: string, most: number): boolean {
  if (text.length <= most) return false
  const tokens = new RegExp(TEXT_OR_SEPARATOR)
  let count = 0
  while (count <= most && tokens.test(text)) if (text[tokens.lastIndex - 1] !== '"') count++
  return count > most
}
