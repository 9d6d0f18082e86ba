/** Where each object of a contract was written, so that a fault can point there. */

import { relative, sep } from 'node:path'
import type { Fault } from '../contract/fault.ts'
import type { Source } from '../contract/types.ts'
import { printable } from '../values/escape.ts'
import { type FieldPath, own } from '../values/json.ts'

export class Document {
  readonly file: string
  readonly text: string
  #lineStarts?: number[]

  constructor(file: string, text: string) {
    this.file = file
    this.text = text
  }

  get #starts(): number[] {
    if (this.#lineStarts) return this.#lineStarts
    const starts = [0]
    for (const { index } of this.text.matchAll(/\n/g)) starts.push(index + 1)
    return (this.#lineStarts = starts)
  }

  /** Lines and columns count from 1. */
  position(offset: number): { line: number; column: number } {
    let [low, high] = [0, this.#starts.length - 1]
    while (low < high) {
      const middle = (low + high + 1) >> 1
      if ((this.#starts[middle] as number) <= offset) low = middle
      else high = middle - 1
    }
    return { line: low + 1, column: offset - (this.#starts[low] as number) + 1 }
  }

  offset(line: number, column: number): number {
    return (this.#starts[line - 1] ?? this.text.length) + column - 1
  }

  line(number: number): string {
    return this.text.slice(this.#starts[number - 1] ?? this.text.length, this.#starts[number]).replace(/\n$/, '')
  }

  /** The line with the one before it, and a mark under the column. A long line is cut around the mark. */
  excerpt(offset: number): string {
    const { line, column } = this.position(offset)
    const from = Math.max(0, column - 70)
    const width = String(line).length
    const shown = (number: number): string =>
      `  ${String(number).padStart(width)} | ${printable(this.line(number).slice(from, from + 110))}`.trimEnd()
    const mark = `  ${' '.repeat(width)} | ${' '.repeat(column - 1 - from)}^`
    return [...(line > 1 ? [shown(line - 1)] : []), shown(line), mark].join('\n')
  }
}

/** A value's place in its file, and those of its keys or items. */
export interface Spot {
  offset: number
  /** Just past the value. Only JSON and JSON5 have it. */
  end?: number
  children?: Map<string, Spot>
}

export interface Origin {
  document: Document
  spot: Spot
}

const origins = new WeakMap<object, Origin>()

export function originOf(value: unknown): Origin | undefined {
  return typeof value === 'object' && value !== null ? origins.get(value) : undefined
}

/** The first origin stays: an aliased object was written at its anchor. */
export function mark<Value>(value: Value, origin: Origin | undefined): Value {
  if (origin && typeof value === 'object' && value !== null && !origins.has(value)) origins.set(value, origin)
  return value
}

/** The closest written place to the value at `path` below `holder`. */
export function locate(holder: unknown, path: FieldPath, fallback: Origin): Origin {
  let found = originOf(holder) ?? fallback
  let value = holder
  for (const [at, key] of path.entries()) {
    const spot = found.spot.children?.get(String(key))
    value = own(value, key)
    const inner = originOf(value)
    // At the end of the path the key is the better place, unless its value was written in another file.
    const atKey = spot && (!inner || (at === path.length - 1 && inner.document === found.document))
    found = atKey ? { document: found.document, spot } : (inner ?? { ...found, spot: { offset: found.spot.offset } })
  }
  return found
}

export function shownPath(root: string, file: string): string {
  return relative(root, file).replaceAll(sep, '/') || '.'
}

export function sourceOf(root: string, { document, spot }: Origin): Source {
  return { file: shownPath(root, document.file), ...document.position(spot.offset) }
}

/** A fault whose place is known, though not yet the root that its file is shown from. */
export class Refusal extends Error {
  readonly origin: Origin
  readonly remedy: string

  constructor(origin: Origin, message: string, remedy: string) {
    super(message)
    this.origin = origin
    this.remedy = remedy
  }

  static at(document: Document, offset: number, message: string, remedy: string): Refusal {
    return new Refusal({ document, spot: { offset: Math.max(0, offset) } }, message, remedy)
  }

  fault(root: string, severity: Fault['severity'] = 'error'): Fault {
    const { document, spot } = this.origin
    const excerpt = document.text ? document.excerpt(spot.offset) : undefined
    return { severity, message: this.message, remedy: this.remedy, ...sourceOf(root, this.origin), excerpt }
  }
}
