/** A pattern that matches the text as itself. */
export function escapeRegex(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&')
}

/** Text from a file or a backend must not steer the terminal. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ')
