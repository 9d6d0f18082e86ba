/** Reads YAML, and finds where each value was written. */
import {
  CORE_SCHEMA,
  constructFromEvents,
  EVENT_ID,
  type Event,
  getScalarValue,
  intCoreTag,
  mergeTag,
  parseEvents,
  YAMLException,
} from 'js-yaml'
import { limits } from '../values/limits.ts'
import { type Document, Refusal, type Spot } from './origins.ts'

/** A whole number that a Number would round comes as a BigInt. */
const exactIntTag: typeof intCoreTag = {
  ...intCoreTag,
  resolve(source, ...rest) {
    const value = intCoreTag.resolve(source, ...rest)
    return /^[+-]?\d{16,}$/.test(source) && !Number.isSafeInteger(value) ? (BigInt(source) as never) : value
  },
}

/** The core schema keeps dates and `no` as text. It knows merge keys only when told. */
const SCHEMA = CORE_SCHEMA.withTags(mergeTag, exactIntTag)

function spotsOf(events: Event[], text: string): Spot[] {
  const roots: Spot[] = []
  const open: { spot?: Spot; isMap?: boolean; key?: { name: string; offset: number } }[] = []
  for (const event of events) {
    if (event.type === EVENT_ID.POP) open.pop()
    else if (event.type === EVENT_ID.DOCUMENT) open.push({})
    else {
      const parent = open.at(-1) ?? {}
      const offset =
        event.type === EVENT_ID.SCALAR
          ? event.valueStart
          : event.type === EVENT_ID.ALIAS
            ? event.anchorStart
            : event.start
      const spot: Spot = { offset: parent.key?.offset ?? (offset < 0 ? (parent.spot?.offset ?? 0) : offset) }
      if (!parent.spot) roots.push(spot)
      else if (parent.isMap && !parent.key) {
        parent.key = { name: event.type === EVENT_ID.SCALAR ? getScalarValue(text, event) : '', offset: spot.offset }
      } else {
        parent.spot.children?.set(parent.key?.name ?? String(parent.spot.children.size), spot)
        parent.key = undefined
      }
      if (event.type === EVENT_ID.MAPPING || event.type === EVENT_ID.SEQUENCE) {
        spot.children = new Map()
        open.push({ spot, isMap: event.type === EVENT_ID.MAPPING })
      }
    }
  }
  return roots
}

function remedyFor(reason: string, lines: string): string {
  if (/^ *\t/m.test(lines)) return 'Indent with spaces, not tabs.'
  if (lines.includes('\u00a0')) return 'Replace the no-break spaces here with plain ones.'
  if (lines.includes('```')) return 'Remove the lines with ```.'
  if (/duplicat/i.test(reason)) return 'Keep one of the two keys.'
  if (/alias/i.test(reason)) return 'Put the &anchor before its *alias, or put the text in quotes.'
  if (/exceed|limit/i.test(reason)) return 'Make the file simpler, or split it.'
  return `Check the indentation. Put quotes around text that holds ": " or " #", or starts with one of { [ * & ! @ %.`
}

/** Several documents give a list of them. */
export function parseYaml(document: Document): { value: unknown; spot: Spot } {
  const source = document.text
  try {
    const events = parseEvents(source, { maxDepth: limits.nesting })
    const values = constructFromEvents(events, { source, schema: SCHEMA, maxTotalMergeKeys: limits.values })
    const spots = spotsOf(events, source)
    const filled = values.flatMap((value, at) => (value == null ? [] : [{ value, spot: spots[at] as Spot }]))
    if (filled.length < 2) return filled[0] ?? { value: undefined, spot: { offset: 0 } }
    const children = new Map(filled.map(({ spot }, at) => [String(at), spot]))
    return { value: filled.map(({ value }) => value), spot: { offset: 0, children } }
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error
    throw Refusal.at(
      document,
      error.mark?.position ?? 0,
      `This is not valid YAML: ${error.reason}.`,
      remedyFor(
        error.reason,
        [0, 1].map((step) => document.line(Math.max(1, (error.mark?.line ?? 0) + step))).join('\n'),
      ),
    )
  }
}
