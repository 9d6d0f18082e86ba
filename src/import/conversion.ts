/** All that one import makes: files and notes, kept in memory until the whole input has been read. */
import { posix } from 'node:path'
import { normalise } from '../contract/normalise.ts'
import { Document, locate, type Origin, originOf } from '../files/origins.ts'
import { type Fields, isFields, listOf, mapFields } from '../values/json.ts'
import { Link } from './link.ts'
import { marked } from './mark.ts'
import { fileStem, Names } from './names.ts'
import { toYaml } from './yaml.ts'

/** Something in the input that the contracts do not say, or say differently. */
export interface Note {
  origin: Origin
  message: string
  /** Set where the input is at fault, and does not just say more than a contract can. */
  severity?: 'error' | 'warning'
  remedy?: string
}

/** Links are followed by the loader, so the format's own checks must not see them. */
function withoutLinks(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutLinks)
  if (value instanceof Link) return undefined
  return isFields(value) ? mapFields(value, withoutLinks) : value
}

export class Conversion {
  /** By their path from the output folder. */
  readonly files: Map<string, string | Uint8Array> = new Map()
  readonly notes: Note[] = []
  /** The input files that have been taken in. */
  readonly used: Set<string> = new Set()
  readonly ids: Names = new Names()
  readonly stores: Names = new Names('')
  agreements = 0
  /** The place of a note whose subject has none. */
  reading: Origin = { document: new Document('', ''), spot: { offset: 0 } }
  readonly #stems = new Names()

  note(holder: unknown, key: string | number | undefined, message: string): void {
    this.notes.push({ origin: locate(holder, listOf(key), this.reading), message })
  }

  /** Notes a fault of the input. An import goes on, and a description that is served reports it. */
  fault(holder: unknown, key: string, fault: Required<Omit<Note, 'origin'>>): void {
    this.notes.push({ origin: locate(holder, [key], this.reading), ...fault })
  }

  /** Notes each key that the converter has no use for. */
  noteOthers(holder: unknown, known: readonly string[]): void {
    for (const key of isFields(holder) ? Object.keys(holder) : []) {
      if (known.includes(key)) continue
      const subject = key.startsWith('x-') ? 'An extension (x-…)' : `"${key}"`
      this.note(holder, key, `${subject} has no counterpart in a contract, and is left out.`)
    }
  }

  /** A path that no other file has. Every name from the input passes here. */
  reserve(folder: string, name: string, extension: string): Link {
    return new Link(`${this.#stems.take(posix.join(folder, fileStem(name)))}.${extension}`)
  }

  write({ path }: Link, value: unknown): void {
    this.files.set(path, toYaml(value, path))
  }

  /** Whether the loader would take the entry, which was made from `source`. Notes why not. */
  accepts(entry: Fields, source: unknown): boolean {
    const faults: string[] = []
    const { length } = normalise(withoutLinks(entry), (_, message) => faults.push(message))
    const origin = originOf(source) ?? this.reading
    for (const fault of faults) this.notes.push({ origin, message: `This is left out. ${fault}` })
    if (!faults.length) this.agreements += length
    return !faults.length
  }

  /** `agreements` are those that `accepts` has passed. */
  writeContracts({ path }: Link, agreements: Fields[]): void {
    if (agreements.length) this.files.set(path, agreements.map((one) => toYaml([marked(one)], path)).join('\n'))
  }
}
