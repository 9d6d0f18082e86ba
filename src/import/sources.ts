/** Reads the files of an import. */

import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { type Content, isYamlFile, parseData } from '../files/data.ts'
import { Document, Refusal } from '../files/origins.ts'
import { decode, readDocument } from '../files/text.ts'
import { limits } from '../values/limits.ts'
import { jsonIn } from './foreign.ts'

/** Past this a capture is read without the positions of its entries, which cost more than all the rest. */
const LARGE_CAPTURE = limits.fileBytes / 2
const MOST_MENDED = 200
const PADDING = ' '.repeat(40)

export const isFile = (path: string): boolean => !!statOf(path)?.isFile()

export function statOf(path: string): ReturnType<typeof statSync> {
  try {
    return statSync(path)
  } catch {
    return undefined
  }
}

/** In name order. Links to folders are not followed. */
export function filesBelow(folder: string, except: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name)
      if (entry.isDirectory()) return path === except ? [] : filesBelow(path, except)
      return [path]
    })
}

/** Ruby's and Python's parsers let a quoted text or a bracket go on in a line that is indented too little. */
function parseLoosely(written: Document): Content {
  let document = written
  for (let mended = 0; ; mended++) {
    try {
      return parseData(document, true)
    } catch (error) {
      if (!(error instanceof Refusal) || !error.message.includes('deficient indentation')) throw error
      const { file, text } = document
      const start = text.lastIndexOf('\n', error.origin.spot.offset - 1) + 1
      // A quote that is never closed swallows line after line. The first fault is the one to show.
      if (mended === MOST_MENDED || text.startsWith(PADDING, start) || start >= text.length)
        return parseData(written, true)
      document = new Document(file, text.slice(0, start) + PADDING + text.slice(start))
    }
  }
}

function parse(document: Document): Content {
  // A download often has no extension, or the wrong one.
  const isYaml = isYamlFile(document.file) || !/^\s*[{[/]/.test(document.text)
  return isYaml ? parseLoosely(document) : parseData(document, false)
}

/** Where a converter gets the files that its input refers to. */
export interface Files {
  has(file: string): boolean
  read(file: string): Content
}

/** Parses each file once, so that an object's identity says where it was written. */
export class Sources implements Files {
  readonly #contents = new Map<string, Content>()
  readonly has: Files['has'] = isFile

  read(file: string): Content {
    const content = this.#contents.get(file) ?? this.#largeCapture(file) ?? parse(readDocument(file))
    this.#contents.set(file, content)
    return content
  }

  #largeCapture(file: string): Content | undefined {
    if (!/\.har$/i.test(file) || Number(statOf(file)?.size ?? 0) < LARGE_CAPTURE) return undefined
    const document = decode(file, readFileSync(file))
    const value = jsonIn(document.text)
    return value === undefined ? parse(document) : { value, origin: { document, spot: { offset: 0 } } }
  }
}
