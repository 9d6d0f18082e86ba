/**
 * Turns entries that are known to be sound into models. `normalise.ts` checks them first. A page skips that for
 * the plugin's contracts, which the loader has checked.
 */

import { parseQuery } from '../http/query.ts'
import { kit } from '../kits/registry.ts'
import { type Fields, isFields, isText, listOf, lowerKeys } from '../values/json.ts'
import { entriesOf, kindOf } from './entries.ts'
import type { AgreementModel, Layer, RequestModel, Surroundings } from './model.ts'
import { isPlainPath, joinPaths, plainPath, splitOrigin, type WrittenPath } from './path.ts'
import { delayOf, milliseconds, statusOf } from './scalars.ts'
import type { Quota, ResponseFunction, Source } from './types.ts'

export const TOP: Surroundings = { prefix: '', tags: [], at: [] }

const LAYER_KEYS = [
  'status',
  'headers',
  'values',
  'schema',
  'funcs',
  'notify',
  'file',
  'delay',
  'fault',
  'activate',
  'deactivate',
  'live',
  'unchecked',
] as const

export type LayerKey = (typeof LAYER_KEYS)[number]

/** An empty YAML key gives null: no value. */
function given(written: Fields, keys: readonly string[]): Fields {
  const kept: Fields = {}
  for (const key of keys) if (written[key] != null) kept[key] = written[key]
  return kept
}

/** Most agreements have these, and sharing them keeps them in the processor's cache. */
const NO_FIELDS: Fields = Object.freeze({})
const ONLY_GET = Object.freeze(['GET']) as string[]

const shared = (fields: Fields): Fields => (Object.keys(fields).length ? fields : NO_FIELDS)

const namesOf = (written: unknown): string[] => listOf(written).map(String)

function hostOf(written: unknown): string | undefined {
  return isText(written) ? (splitOrigin(written).host ?? written.trim().toLowerCase()) : undefined
}

export function buildLayer(written: unknown): Layer {
  if (!isFields(written)) return {}
  const layer: Layer = given(written, LAYER_KEYS)
  if (written.body !== undefined) layer.body = written.body
  if (written.patch !== undefined) layer.patch = written.patch
  if (layer.status) layer.status = statusOf(layer.status) ?? layer.status
  if (layer.headers) layer.headers = lowerKeys(layer.headers)
  if (layer.delay) layer.delay = delayOf(layer.delay)
  for (const key of ['activate', 'deactivate'] as const) if (key in layer) layer[key] = namesOf(layer[key])
  return layer
}

export function buildScenarios(written: unknown): Map<string, Layer> {
  return new Map(Object.entries(written ?? {}).map(([name, overlay]) => [name, buildLayer(overlay)]))
}

function pathOf(written: unknown, prefix: string): WrittenPath {
  return isPlainPath(written) && isPlainPath(prefix + written)
    ? { pattern: plainPath(prefix + written), query: '' }
    : kit('full').readPath(written, prefix)
}

function buildRequest(written: Fields, around: Surroundings): RequestModel {
  const { pattern, host, query } = pathOf(written.path, around.prefix)
  const methods = namesOf(written.method).map((name) => name.trim().toUpperCase())
  return {
    ...given(written, ['values', 'schema', 'when']),
    methods: methods.every((name) => name === 'GET') ? ONLY_GET : [...new Set(methods)],
    host: hostOf(written.host) ?? host ?? around.host,
    path: pattern,
    headers: shared(lowerKeys((written.headers ?? {}) as Fields)),
    query: shared({
      ...parseQuery(query),
      ...(isText(written.query) ? parseQuery(written.query) : (written.query as Fields)),
    }),
    cookies: (written.cookies ?? NO_FIELDS) as Fields,
    body: written.body || undefined,
  }
}

/** Throws when the path cannot be parsed. */
export function buildAgreement(written: Fields, around: Surroundings): AgreementModel {
  const request = buildRequest(written.request as Fields, around)
  const quota = (written.quota ?? undefined) as Quota | undefined
  return {
    id: String(written.id ?? `${request.methods.join('|')} ${request.path.text}`),
    named: written.id != null,
    title: written.title?.toString(),
    description: written.description?.toString(),
    tags: [...new Set([...around.tags, ...namesOf(written.tags)])],
    source: around.source,
    request,
    response: buildLayer(written.response),
    respond: typeof written.response === 'function' ? (written.response as ResponseFunction) : undefined,
    scenarios: buildScenarios(written.scenarios),
    sequence: listOf(written.sequence).map(buildLayer),
    cycle: written.repeat === 'cycle',
    quota: quota && { limit: Number(quota.limit), ms: milliseconds(quota.per), by: quota.by?.toLowerCase() },
    at: around.at,
  }
}

/** What a namespace or a resource gives to the entries in it. */
export function within(written: Fields, around: Surroundings): Surroundings {
  const { host, rest } = splitOrigin(String(written.namespace ?? ''))
  return {
    ...around,
    prefix: joinPaths(around.prefix, rest).replace(/\/$/, ''),
    host: hostOf(written.host) ?? host ?? around.host,
    tags: [...around.tags, ...namesOf(written.tags)],
  }
}

/** Ids are not unique yet: see `identify`. `at` stays empty, so what places faults needs `normalise`. */
export function buildEntry(entry: Fields, outer: Surroundings = TOP): AgreementModel[] {
  const around = { ...outer, source: (entry.$source as Source | undefined) ?? outer.source }
  const kind = kindOf(entry)
  if (kind === 'agreement') return [buildAgreement(entry, around)]
  if (kind === 'resource') return kit('full').readResource(entry, within(entry, around), () => {})
  return entriesOf(entry.contracts).flatMap((inner) => buildEntry(inner as Fields, within(entry, around)))
}
