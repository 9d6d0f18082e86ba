import { checkTemplate } from '../template/check.ts'
import { isMatcher } from '../template/matchers/types.ts'
import { hasPlaceholder } from '../template/placeholder.ts'
import { below, type Report } from './fault.ts'
import { type Fields, isFields, listOf, lowerKeys, show } from './json.ts'
import type { Layer } from './model.ts'

/** For each key: a test of its value, and what that expects, in words. */
export type Rules = Record<string, [test: (value: unknown) => boolean, expected: string]>

export const isText = (value: unknown): value is string => typeof value === 'string'
export const FIELDS: Rules[string] = [isFields, 'an object of names and values']
export const TEXT: Rules[string] = [(value) => isText(value) || typeof value === 'number', 'text']
export const NAMES: Rules[string] = [(value) => listOf(value).every(TEXT[0]), 'a name or a list of names']
const FLAG: Rules[string] = [(value) => typeof value === 'boolean', 'true or false']
const LOADED = '(a file name needs the plugin or loadContracts)'
export const SCHEMA: Rules[string] = [(value) => isFields(value) || FLAG[0](value), `a JSON Schema ${LOADED}`]
export const HEADERS: Rules[string] = [
  (value) => isFields(value) && Object.keys(value).every((name) => /^[\w!#$%&'*+.^`|~-]+$/.test(name)),
  'an object of header names, without spaces or colons, and values',
]

/** The keys of `written` that have a value which keeps to its rule. An empty YAML key gives null: no value. */
export function obeying(written: Fields, rules: Rules, report: Report): Fields {
  const kept: Fields = {}
  for (const key of Object.keys(written)) {
    const value = written[key]
    if (value == null || !Object.hasOwn(rules, key)) continue
    const [test, expected] = rules[key] as Rules[string]
    if (test(value)) kept[key] = value
    else report([key], `"${key}" cannot be ${show(value)}.`, `Write ${expected}.`)
  }
  return kept
}

const UNITS: Record<string, number> = { ms: 1, s: 1e3, m: 6e4, h: 36e5, d: 864e5 }

/** NaN for what is no duration. */
export function milliseconds(written: unknown): number {
  const [, amount, unit = 'ms'] = /^(\d+(?:\.\d+)?) ?(ms|[smhd])?$/.exec(String(written)) ?? []
  return Number(amount) * (UNITS[unit] as number)
}

/** A number, or one written as text such as "404" or "404 Not Found". Undefined if a Response cannot have it. */
export function statusOf(written: unknown): number | undefined {
  const [, digits] = /^\s*([2-5]\d\d)(?:\s|$)/.exec(String(written)) ?? []
  return digits ? Number(digits) : undefined
}

function delayOf(written: unknown): Layer['delay'] {
  if (written === 'forever') return written
  const [least = NaN, most = least, ...rest] = listOf(written).map(milliseconds)
  if (rest.length || !(least <= most && most < 2 ** 31)) return undefined
  return least === most ? least : [least, most]
}

export const LAYER_RULES: Rules = {
  status: [
    (value) => !!statusOf(value) || hasPlaceholder(value) || isMatcher(value),
    'a number from 200 to 599, or a placeholder',
  ],
  headers: HEADERS,
  values: FIELDS,
  schema: SCHEMA,
  funcs: [
    (value) => isFields(value) && Object.values(value).every((func) => typeof func === 'function'),
    `an object of functions ${LOADED}`,
  ],
  notify: [isFields, '{ event, body }'],
  file: [(value) => isFields(value) && isText(value.base64), `the name of a file ${LOADED}`],
  delay: [
    (value) => delayOf(value) !== undefined,
    'milliseconds, a time such as 2s, a range such as [200, 800], or "forever"',
  ],
  fault: [(value) => value === 'network', '"network"'],
  activate: NAMES,
  deactivate: NAMES,
  live: FLAG,
  unchecked: FLAG,
}

/** Reads a response or an overlay. */
export function readLayer(written: unknown, report: Report): Layer {
  if (!isFields(written)) {
    report([], `Expected an object with the keys of a response, got ${show(written)}.`, 'Write { status, body }.')
    return {}
  }
  const kept = obeying(written, LAYER_RULES, report)
  const layer: Layer = kept
  if (written.body !== undefined) layer.body = written.body
  if (written.patch !== undefined) layer.patch = written.patch
  if (kept.status) layer.status = statusOf(kept.status) ?? layer.status
  if (kept.headers) layer.headers = lowerKeys(layer.headers)
  if (kept.delay) layer.delay = delayOf(kept.delay)
  for (const key of ['activate', 'deactivate'] as const) if (kept[key]) layer[key] = listOf(kept[key]).map(String)
  if (layer.file && layer.body != null) report(['file'], 'There is both a "file" and a "body".', 'Keep one.')
  for (const key of ['status', 'headers', 'body', 'patch', 'values', 'notify']) {
    checkTemplate(key === 'headers' && kept[key] ? written[key] : kept[key], below(report, key))
  }
  return layer
}

export function readScenarios(written: unknown, report: Report): Map<string, Layer> {
  return new Map(
    Object.entries(written ?? {}).map(([name, overlay]) => {
      const here = below(report, 'scenarios', name)
      if (!name.trim() || name.includes(',')) {
        here([], `A scenario cannot be named ${show(name)}.`, 'Use a name without commas.')
      }
      return [name, readLayer(overlay ?? {}, here)]
    }),
  )
}
