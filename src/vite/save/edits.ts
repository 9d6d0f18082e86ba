/** Changes files of the contracts folder: all of them or none, and only where nothing else in them changes. */
import { existsSync, readFileSync, realpathSync, writeFileSync } from 'node:fs'
import { resolve, sep } from 'node:path'
import { isDataFile } from '../../files/data.ts'
import { EXTENSIONS } from '../../files/disk.ts'
import type { Document } from '../../files/origins.ts'
import { decode } from '../../files/text.ts'
import type { Loader } from '../../load/loader.ts'
import { contractsFolder } from './contracts.ts'

export const UNSAFE = 'It could not be put in without changing something else in the file, such as a comment.'

/** Why a file is left as it is. The user then gets the text to paste. */
export class LeftAlone extends Error {}

export class Edits {
  readonly #loader: Loader
  readonly #files = new Map<string, { before: Buffer; after: Buffer }>()

  constructor(loader: Loader) {
    this.#loader = loader
  }

  /** `edit` gives the new text, or undefined where it cannot. The file keeps its line ends. Throws `LeftAlone`. */
  change(shown: string, edit: (document: Document) => string | undefined): void {
    const named = resolve(this.#loader.root, shown)
    const path = ['', ...EXTENSIONS].map((extension) => named + extension).find(existsSync) ?? named
    if (!isDataFile(path)) throw new LeftAlone('It is written in code, which is yours to change.')
    const file = realpathSync(path)
    if (!file.startsWith(realpathSync(contractsFolder(this.#loader).folder) + sep))
      throw new LeftAlone('The file is outside the contracts folder.')
    const before = this.#files.get(file)?.before ?? readFileSync(file)
    const bytes = this.#files.get(file)?.after ?? before
    const original = bytes.toString()
    const encode = (text: string): Buffer =>
      Buffer.from(
        (original[0] === '\ufeff' ? '\ufeff' : '') + (original.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text),
      )
    const document = decode(path, bytes)
    const text = encode(document.text).equals(bytes) ? edit(document) : undefined
    if (text === undefined) throw new LeftAlone(UNSAFE)
    this.#files.set(file, { before, after: encode(text) })
  }

  /** Writes the files, and takes that back unless the contracts then load and `isRight`. Throws `LeftAlone`. */
  async write(isRight: (entries: unknown[]) => boolean): Promise<void> {
    for (const [file, { after }] of this.#files) writeFileSync(file, after)
    const { entries, errors } = await this.#loader.load()
    if (!errors.length && isRight(entries)) return
    for (const [file, { before, after }] of this.#files)
      if (readFileSync(file).equals(after)) writeFileSync(file, before)
    throw new LeftAlone(UNSAFE)
  }
}
