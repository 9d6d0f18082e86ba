/** Writes `schema.json` from the definitions of the format. */
import { writeFileSync } from 'node:fs'
import { formatSchema } from '../src/export/format-schema.ts'

export function writeFormatSchema(): void {
  writeFileSync(new URL('../schema.json', import.meta.url), `${JSON.stringify(formatSchema(), null, 2)}\n`)
}
