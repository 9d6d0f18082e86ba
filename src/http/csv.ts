/** Writes rows as CSV (RFC 4180). */
import { asText, isFields, listOf, own } from '../values/json.ts'

function cell(value: unknown): string {
  const text = value == null ? '' : asText(value)
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

/** The first line names the fields. An envelope such as `{ data, total }` gives the rows of its list. */
export function toCsv(value: unknown): string {
  const inner = isFields(value) && !('id' in value) && Object.values(value).find(Array.isArray)
  const rows = listOf<unknown>(inner || value)
  const names = [...new Set(rows.flatMap((row) => (isFields(row) ? Object.keys(row) : [])))]
  const lines = names.length ? [names, ...rows.map((row) => names.map((name) => own(row, name)))] : rows.map(listOf)
  return lines.map((cells) => `${cells.map(cell).join(',')}\r\n`).join('')
}
