/** The syntax of `{:name}` and `{operation:name}`, and how a name finds its value. */
import { type Fields, own } from '../json.ts'

export interface Placeholder {
  /** As written, braces included. */
  text: string
  operation: string
  /** More than one only as arguments: `{sum:a,b}`. */
  names: string[]
}

const PLACEHOLDER = /\{(\w*):([\w|.,:[\]-]+)\}/g
const SLICE = /^(\d+)-(\d+|last)$/

export function hasPlaceholder(value: unknown): value is string {
  return typeof value === 'string' && value.search(PLACEHOLDER) >= 0
}

/** Literal texts and placeholders, in order, with no empty text. */
export function parseText(text: string): (string | Placeholder)[] {
  const parts: (string | Placeholder)[] = []
  let end = 0
  for (const { 0: whole, 1: operation = '', 2: names = '', index } of text.matchAll(PLACEHOLDER)) {
    parts.push(text.slice(end, index), { text: whole, operation, names: names.split(',') })
    end = index + whole.length
  }
  return [...parts, text.slice(end)].filter(Boolean)
}

/** The placeholder that is the whole of `value`. */
export function lonePlaceholder(value: unknown): Placeholder | undefined {
  const [first, second] = hasPlaceholder(value) ? parseText(value) : []
  return typeof first === 'object' && !second ? first : undefined
}

/** Whether it names a part of a list, as `{:items.1-last}` does. Inside a list, that is spread. */
export function isSlice(placeholder: Placeholder | undefined): boolean {
  return !placeholder?.operation && /\.\d+-(\d+|last)\}$/.test(placeholder?.text ?? '')
}

/** `a.b[:i]` as `a`, `b`, `[:i]`. */
export function stepsOf(name: string): string[] {
  return name.split(/\.|(?=\[:\w+\])/)
}

export function lookUp(values: Fields, name: string): unknown {
  const direct = own(values, name)
  if (direct !== undefined) return direct
  let value: unknown = values
  const steps = stepsOf(name)
  for (const [at, step] of steps.entries()) {
    // A query's key may have dots of its own, as `price.greaterThan` has.
    const whole = at === 1 && steps.length > 2 ? own(value, steps.slice(1).join('.')) : undefined
    if (whole !== undefined) return whole
    const key = step.startsWith('[:') ? String(own(values, step.slice(2, -1))) : step
    const slice = SLICE.exec(key)
    value =
      slice && (Array.isArray(value) || typeof value === 'string')
        ? value.slice(Number(slice[1]), slice[2] === 'last' ? undefined : Number(slice[2]))
        : own(value, key)
  }
  return value
}

/** The texts between the literal parts. Each is as short as it can be, which needs no backtracking. */
export function captures(parts: (string | Placeholder)[], text: string): [Placeholder, string][] | undefined {
  const found: [Placeholder, string][] = []
  let open: Placeholder | undefined
  let from = 0
  for (const [index, part] of parts.entries()) {
    if (typeof part !== 'string') {
      if (open) found.push([open, ''])
      open = part
      continue
    }
    const last = index === parts.length - 1
    const at = !open ? from : last ? text.length - part.length : text.indexOf(part, from)
    if (at < from || !text.startsWith(part, at)) return undefined
    if (open) found.push([open, text.slice(from, at)])
    open = undefined
    from = at + part.length
  }
  return open ? [...found, [open, text.slice(from)]] : found
}
