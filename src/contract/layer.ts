import { type Fields, isFields, isText, listOf, mapFields, show } from '../values/json.ts'
import { isMatcher } from '../values/matchers/types.ts'
import { checkTemplate } from '../values/template/check.ts'
import { hasPlaceholder } from '../values/template/placeholder.ts'
import { buildLayer, type LayerKey } from './build.ts'
import { below, type Report } from './fault.ts'
import type { Layer } from './model.ts'
import { delayOf, statusOf } from './scalars.ts'

/** For each key: a test of its value, and what that expects, in words. */
export type Rules = Record<string, [test: (value: unknown) => boolean, expected: string]>

export const FIELDS: Rules[string] = [isFields, 'an object of names and values']
export const TEXT: Rules[string] = [(value) => isText(value) || typeof value === 'number', 'text']
export const NAMES: Rules[string] = [(value) => listOf(value).every(TEXT[0]), 'a name or a list of names']
const FLAG: Rules[string] = [(value) => typeof value === 'boolean', 'true or false']
/** In the remedies of keys that may name a file. Contracts from a network get other words in its place. */
export const NEEDS_LOADER = 'a file name needs the plugin or loadContracts'
const LOADED = `(${NEEDS_LOADER})`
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

export const LAYER_RULES: Record<LayerKey, Rules[string]> = {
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

/** What is sound of a response or an overlay. */
export function checkLayer(written: unknown, report: Report): Fields {
  if (!isFields(written)) {
    report([], `Expected an object with the keys of a response, got ${show(written)}.`, 'Write { status, body }.')
    return {}
  }
  const kept: Fields = { ...obeying(written, LAYER_RULES, report), body: written.body, patch: written.patch }
  if (kept.file && kept.body != null) report(['file'], 'There is both a "file" and a "body".', 'Keep one.')
  for (const key of ['status', 'headers', 'body', 'patch', 'values', 'notify'])
    checkTemplate(kept[key], below(report, key))
  return kept
}

export function readLayer(written: unknown, report: Report): Layer {
  return buildLayer(checkLayer(written, report))
}

export function checkScenarios(written: unknown, report: Report): Record<string, Fields> {
  return mapFields((written ?? {}) as Fields, (overlay, name) => {
    const here = below(report, 'scenarios', name)
    if (!name.trim() || name.includes(','))
      here([], `A scenario cannot be named ${show(name)}.`, 'Use a name without commas.')
    return checkLayer(overlay ?? {}, here)
  })
}
