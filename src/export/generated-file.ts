import { mkdir, readFile, stat, writeFile } from 'node:fs/promises'
import { dirname } from 'node:path'

/** Each kind of generated file has its mark this near its start. */
const HEAD = 400

export type WriteResult = 'written' | 'unchanged' | 'foreign'

/** A file that lacks the mark is someone else's, and stays unless `force` is set. An equal one is not touched. */
export async function writeGenerated(file: string, text: string, mark: string, force = false): Promise<WriteResult> {
  const isFile = (await stat(file).catch(() => undefined))?.isFile()
  const before = isFile ? await readFile(file, 'utf8') : ''
  if (before === text) return 'unchanged'
  if (before && !force && !before.slice(0, HEAD).includes(mark)) return 'foreign'
  await mkdir(dirname(file), { recursive: true })
  await writeFile(file, text)
  return 'written'
}
