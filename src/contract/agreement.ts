/** Reads an agreement: checks it, and gives the model that the engine and the tools use. */

import { parseQuery } from '../http/query.ts'
import { isPlural, type Step } from '../records/steps/step.ts'
import { type Fields, isText, listOf, lowerKeys, show } from '../values/json.ts'
import { below, type Report } from '../values/report.ts'
import { messageOf } from '../values/thrown.ts'
import { readAction } from './action.ts'
import { readAuth } from './auth.ts'
import { withFailures } from './failures.ts'
import { agreement as AGREEMENT } from './keys/entries.ts'
import { request as REQUEST } from './keys/request.ts'
import { checkKeys } from './keys/section.ts'
import {
  type AgreementModel,
  namesCredential,
  type OverlayModel,
  type RequestModel,
  type Surroundings,
} from './model.ts'
import { namesOf, readOverlay, readScenarios } from './overlay.ts'
import { hostOf, type WrittenPath } from './path.ts'
import { readPath } from './path-syntax.ts'
import { milliseconds } from './scalars.ts'
import type { Quota, ResponseFunction } from './types.ts'

/** Most agreements have these, and sharing them keeps them in the processor's cache. */
const NO_FIELDS: Fields = Object.freeze({})
const ONLY_GET = Object.freeze(['GET']) as string[]

const shared = (fields: Fields): Fields => (Object.keys(fields).length ? fields : NO_FIELDS)

function pathOf(written: unknown, prefix: string, report: Report): WrittenPath | undefined {
  try {
    return readPath(written, prefix)
  } catch (error) {
    const remedy = 'Write a parameter as :name, and put a backslash before a literal : ( ) { } * + or ?.'
    return void report(['path'], `The path ${show(written)} cannot be parsed: ${messageOf(error)}.`, remedy)
  }
}

export function readRequest(written: Fields, around: Surroundings, report: Report): RequestModel | undefined {
  const {
    method,
    host,
    path,
    headers,
    query,
    cookies,
    body,
    'x-parameters': notes,
    ...rest
  } = checkKeys(written, REQUEST, report)
  if (written.path == null || written.path === '')
    return void report([], 'The request has no "path".', 'Add one, such as path: /api/orders/:id')
  const found = path !== undefined && pathOf(path, around.prefix, report)
  if (!found) return undefined
  const methods = namesOf(method).map((name) => name.trim().toUpperCase())
  return {
    ...rest,
    methods: methods.every((name) => name === 'GET') ? ONLY_GET : [...new Set(methods)],
    host: hostOf(host) ?? found.host ?? around.host,
    path: found.pattern,
    headers: shared(lowerKeys((headers ?? {}) as Fields)),
    query: shared({ ...parseQuery(found.query), ...(isText(query) ? parseQuery(query) : (query as Fields)) }),
    cookies: (cookies ?? NO_FIELDS) as Fields,
    body: body || undefined,
    ...(listOf<Fields>(notes as Fields[]).some((note) => note?.required && namesCredential(note)) && {
      isSecured: true,
    }),
  }
}

/** With nothing else to send, an action sends its records. */
function withRecords(response: OverlayModel, action: Step[] | undefined): OverlayModel {
  if (!action || response.body !== undefined || response.file || response.stream || 'known' in response) return response
  return { ...response, body: isPlural(action.at(-1) as Step) ? '{:records}' : '{:record}' }
}

/** Undefined when it has no request that could be matched. */
export function readAgreement(written: Fields, around: Surroundings, report: Report): AgreementModel | undefined {
  const kept = checkKeys(written, AGREEMENT, report)
  if (written.request == null) report([], 'The agreement has no "request".', 'Add request: { path: /api/… }')
  if (written.response === undefined && !written.action)
    report([], 'The agreement has no "response".', 'Add response: { body: … }')
  const request = kept.request ? readRequest(kept.request as Fields, around, below(report, 'request')) : undefined
  const respond = typeof kept.response === 'function' ? (kept.response as ResponseFunction) : undefined
  const response = respond ? {} : readOverlay(kept.response ?? {}, below(report, 'response'))
  const action = kept.action ? readAction(kept.action as Fields, report) : undefined
  const auth = readAuth(kept.auth, around, below(report, 'auth'))
  const named = kept.failures ? { written: kept.failures as Fields, report: below(report, 'failures') } : undefined
  const own = readScenarios(kept.scenarios, report)
  const { scenarios, failures, inherited } = withFailures(own, around, () => !!(action ?? auth), named)
  const sequence = listOf(kept.sequence).map((step, at) => readOverlay(step ?? {}, below(report, 'sequence', at)))
  const quota = kept.quota as Quota | undefined
  if (!response.stream && response.messages)
    report(
      ['response', 'messages'],
      'The response has "messages", but no "stream".',
      'Add stream: sse, ndjson, text or websocket.',
    )
  if (response.stream !== 'websocket' && response.replies)
    report(['response', 'replies'], 'Only a WebSocket has "replies".', 'Add stream: websocket')
  if (!request) return undefined
  if (response.stream === 'websocket' || (respond && request.headers.upgrade === 'websocket')) request.socket = true
  return {
    id: String(kept.id ?? `${request.methods.join('|')} ${request.path.text}`),
    named: kept.id !== undefined,
    imported: kept.imported === true,
    title: kept.title?.toString(),
    description: kept.description?.toString(),
    tags: kept.tags === undefined ? around.tags : [...new Set([...around.tags, ...namesOf(kept.tags)])],
    source: around.source,
    request,
    response: respond ? response : withRecords(response, action),
    respond,
    action,
    auth,
    scenarios,
    failures,
    inherited,
    sequence,
    cycle: kept.repeat === 'cycle',
    quota: quota && { limit: Number(quota.limit), ms: milliseconds(quota.per), by: quota.by?.toLowerCase() },
    at: around.at,
  }
}
