/** Edits between two texts, where swapping two neighbours counts as one. */
export function distance(a: string, b: string): number {
  let before: number[] = []
  let above = Array.from({ length: b.length + 1 }, (_, at) => at)
  for (let i = 1; i <= a.length; i++) {
    const row = [i]
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? (before[j - 2] ?? i) + 1 : Infinity
      const replaced = (above[j - 1] as number) + (a[i - 1] === b[j - 1] ? 0 : 1)
      row[j] = Math.min((above[j] as number) + 1, (row[j - 1] as number) + 1, replaced, swapped)
    }
    before = above
    above = row
  }
  return above[b.length] as number
}

export function closest(word: string, known: Iterable<string>): string | undefined {
  const wanted = word.slice(0, 200).toLowerCase()
  let best: string | undefined
  let least = Math.max(2, Math.floor(wanted.length / 3) + 1)
  for (const name of known) {
    const lower = name.toLowerCase()
    const edits = wanted.length > 2 && lower.startsWith(wanted) ? 1 : distance(wanted, lower)
    if (edits < least) [best, least] = [name, edits]
  }
  return best
}

/** "Did you mean …?", or else the names that there are. */
export function suggest(word: unknown, known: Iterable<string>): string {
  const names = [...known]
  const near = closest(String(word), names)
  if (near) return `Did you mean "${near}"?`
  if (!names.length) return 'There are none.'
  return `Use one of: ${names.slice(0, 24).join(', ')}${names.length > 24 ? ', …' : '.'}`
}
