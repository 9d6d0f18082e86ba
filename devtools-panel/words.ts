export const number = (value: number): string => value.toLocaleString('en')

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${number(count)} ${count === 1 ? one : many}`

export function duration(ms: number | undefined): string {
  if (ms === undefined) return ''
  return ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`
}

const CLOCK = new Intl.DateTimeFormat('en', { timeStyle: 'medium', hourCycle: 'h23' })

export const clock = (time: number): string => CLOCK.format(time)

/** For one line of a list, where the browser would lay out all of a huge text to show its start. */
export const clipped = (text: string): string => (text.length > 200 ? `${text.slice(0, 200)}…` : text)

/** A test for texts that hold every word of `query`, in any case. */
export function searchFor(query = ''): (text: string) => boolean {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean)
  return (text) => {
    const lower = words.length ? text.toLowerCase() : ''
    return words.every((word) => lower.includes(word))
  }
}
