import { checkTemplate } from '../template/check.ts'
import { isMatcher } from '../template/matchers/types.ts'
import { below, messageOf, type Report } from './fault.ts'
import { type Fields, isFields, isRegExp, listOf, lowerKeys, show } from './json.ts'
import {
  FIELDS,
  HEADERS,
  isText,
  milliseconds,
  NAMES,
  obeying,
  type Rules,
  readLayer,
  readScenarios,
  SCHEMA,
  TEXT,
} from './layer.ts'
import type { AgreementModel, RequestModel, Surroundings } from './model.ts'
import { readPath, splitOrigin } from './path.ts'
import { parseQuery } from './query.ts'
import type { Quota, ResponseFunction } from './types.ts'

const isFunction = (value: unknown): boolean => typeof value === 'function'

export const REQUEST_RULES: Rules = {
  method: [
    (value) => listOf(value).every((name) => isText(name) && /^\s*[a-z-]+\s*$/i.test(name)),
    'a method such as GET, or a list of them',
  ],
  host: [isText, 'a host such as api.shop.test'],
  path: [
    (value) => isRegExp(value) || (isMatcher(value) ? value.$is === 'regex' : listOf(value).every(TEXT[0])),
    'a path such as /orders/:id, a list of segments or a regex',
  ],
  headers: HEADERS,
  query: [(value) => isFields(value) || isText(value), FIELDS[1]],
  cookies: FIELDS,
  values: FIELDS,
  schema: SCHEMA,
  when: [isFunction, 'a function of the request, in a JS or TS contract'],
}

export const AGREEMENT_RULES: Rules = {
  id: TEXT,
  title: TEXT,
  description: TEXT,
  tags: NAMES,
  request: [isFields, 'an object with a path (a file name needs the plugin or loadContracts)'],
  response: [(value) => isFields(value) || isFunction(value), 'an object such as { status, body }'],
  scenarios: [isFields, 'an object of names and overlays'],
  sequence: [Array.isArray, 'a list of overlays, one per hit'],
  repeat: [(value) => value === 'cycle' || value === 'last', '"cycle" or "last"'],
  quota: [
    (value) =>
      isFields(value) && /^\d+$/.test(String(value.limit)) && milliseconds(value.per) > 0 && isText(value.by ?? ''),
    '{ limit: 5, per: 1m }, with an optional header name in "by"',
  ],
}

export function hostOf(written: unknown): string | undefined {
  return isText(written) ? (splitOrigin(written).host ?? written.trim().toLowerCase()) : undefined
}

function readRequest(written: Fields, around: Surroundings, report: Report): RequestModel | undefined {
  const kept = obeying(written, REQUEST_RULES, report)
  for (const key of ['headers', 'query', 'cookies', 'body', 'values']) checkTemplate(written[key], below(report, key))
  if (written.path == null || written.path === '') {
    report([], 'The request has no "path".', 'Add one, such as path: /api/orders/:id')
  }
  if (kept.path === undefined || kept.path === '') return undefined
  try {
    const { pattern, host, query } = readPath(kept.path, around.prefix)
    const methods = listOf(kept.method).map((name) => String(name).trim().toUpperCase())
    return {
      ...(kept as Pick<RequestModel, 'values' | 'schema' | 'when'>),
      methods: methods.length ? [...new Set(methods)] : ['GET'],
      host: hostOf(kept.host) ?? host ?? around.host,
      path: pattern,
      headers: lowerKeys(kept.headers as Fields),
      query: { ...parseQuery(query), ...(isText(kept.query) ? parseQuery(kept.query) : (kept.query as Fields)) },
      cookies: (kept.cookies as Fields) ?? {},
      body: written.body || undefined,
    }
  } catch (error) {
    const remedy = 'Write a parameter as :name, and put a backslash before a literal : ( ) { } * + or ?.'
    report(['path'], `The path ${show(kept.path)} cannot be parsed: ${messageOf(error)}.`, remedy)
    return undefined
  }
}

export function readAgreement(written: Fields, around: Surroundings, report: Report): AgreementModel | undefined {
  const kept = obeying(written, AGREEMENT_RULES, report)
  if (written.request == null) report([], 'The agreement has no "request".', 'Add request: { path: /api/… }')
  if (written.response === undefined) report([], 'The agreement has no "response".', 'Add response: { body: … }')
  const request = kept.request && readRequest(kept.request as Fields, around, below(report, 'request'))
  const respond = isFunction(kept.response) ? (kept.response as ResponseFunction) : undefined
  const response = respond ? {} : readLayer(kept.response ?? {}, below(report, 'response'))
  const scenarios = readScenarios(kept.scenarios, report)
  const sequence = listOf(kept.sequence).map((step, at) => readLayer(step ?? {}, below(report, 'sequence', at)))
  if (!request) return undefined
  const { methods, path } = request as RequestModel
  const quota = kept.quota as Quota | undefined
  return {
    id: String(kept.id ?? `${methods.join('|')} ${path.text}`),
    named: kept.id !== undefined,
    title: kept.title?.toString(),
    description: kept.description?.toString(),
    tags: [...new Set([...around.tags, ...listOf(kept.tags).map(String)])],
    source: around.source,
    request: request as RequestModel,
    response,
    respond,
    scenarios,
    sequence,
    cycle: kept.repeat === 'cycle',
    quota: quota && { limit: Number(quota.limit), ms: milliseconds(quota.per), by: quota.by?.toLowerCase() },
    at: around.at,
  }
}
