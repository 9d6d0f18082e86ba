import { type Fields, isFields, isRegExp, isText, listOf, show } from '../values/json.ts'
import { isMatcher } from '../values/matchers/types.ts'
import { checkTemplate } from '../values/template/check.ts'
import { messageOf } from '../values/thrown.ts'
import { buildAgreement } from './build.ts'
import { below, type Report } from './fault.ts'
import {
  checkLayer,
  checkScenarios,
  FIELDS,
  HEADERS,
  NAMES,
  NEEDS_LOADER,
  obeying,
  type Rules,
  SCHEMA,
  TEXT,
} from './layer.ts'
import type { AgreementModel, Surroundings } from './model.ts'
import { milliseconds } from './scalars.ts'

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
  request: [isFields, `an object with a path (${NEEDS_LOADER})`],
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

/** What is sound of a request. Without a path, that is nothing. */
function checkRequest(written: Fields, report: Report): Fields | undefined {
  const kept = obeying(written, REQUEST_RULES, report)
  for (const key of ['headers', 'query', 'cookies', 'body', 'values']) checkTemplate(written[key], below(report, key))
  if (written.path == null || written.path === '') {
    report([], 'The request has no "path".', 'Add one, such as path: /api/orders/:id')
  }
  return kept.path === undefined || kept.path === '' ? undefined : { ...kept, body: written.body }
}

export function readAgreement(written: Fields, around: Surroundings, report: Report): AgreementModel | undefined {
  const kept = obeying(written, AGREEMENT_RULES, report)
  if (written.request == null) report([], 'The agreement has no "request".', 'Add request: { path: /api/… }')
  if (written.response === undefined) report([], 'The agreement has no "response".', 'Add response: { body: … }')
  const request = kept.request ? checkRequest(kept.request as Fields, below(report, 'request')) : undefined
  const response = isFunction(kept.response)
    ? kept.response
    : checkLayer(kept.response ?? {}, below(report, 'response'))
  const scenarios = checkScenarios(kept.scenarios, report)
  const sequence = listOf(kept.sequence).map((step, at) => checkLayer(step ?? {}, below(report, 'sequence', at)))
  try {
    return request && buildAgreement({ ...kept, request, response, scenarios, sequence }, around)
  } catch (error) {
    const remedy = 'Write a parameter as :name, and put a backslash before a literal : ( ) { } * + or ?.'
    report(['request', 'path'], `The path ${show(request?.path)} cannot be parsed: ${messageOf(error)}.`, remedy)
    return undefined
  }
}
