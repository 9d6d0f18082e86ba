import { writeGenerated } from '../export/generated-file.ts'
import { declarations, TYPES_MARK } from '../export/typescript/declarations.ts'
import type { Loaded } from '../load/loader.ts'

/** One write at a time, so that the last edit is the last to be written. */
let queue: Promise<unknown> = Promise.resolve()

/** Writes the contracts' types to `file`, if they have changed. */
export async function refreshTypes({ entries }: Loaded, file: string): Promise<void> {
  const outcome = queue.then(() => writeGenerated(file, declarations(entries), TYPES_MARK))
  queue = outcome.catch(() => {})
  if ((await outcome) === 'foreign') {
    throw new Error(`"${file}" was not written by Entente, so it stays. Give the option "types" another file.`)
  }
}
