/** A resource in Moco's form: a list of fixed answers for each method. It keeps no state. */

import { escapeRegex } from '../values/escape.ts'
import { type Fields, isFields, listOf, lowerKeys, mapFields, own, show } from '../values/json.ts'
import type { Report } from '../values/report.ts'
import { below } from '../values/report.ts'
import { readAgreement } from './agreement.ts'
import { VERBS } from './keys/resource.ts'
import type { AgreementModel, Surroundings } from './model.ts'
import { escapePath } from './path-syntax.ts'

export function isExplicit(options: Fields): boolean {
  if (VERBS.some((verb) => verb in options)) return true
  const stateful = 'fields' in options || 'records' in options || 'count' in options
  return !stateful && listOf(options.resource).some((child) => isFields(child) && 'id' in child)
}

const literally = (text: unknown): string => escapeRegex(String(text))

function condition(written: unknown): unknown {
  if (!isFields(written)) return written
  const regex = (pattern: unknown): Fields => ({ $is: 'regex', pattern, flags: 's' })
  if ('match' in written) return regex(written.match)
  if ('startsWith' in written) return regex(`${literally(written.startsWith)}.*`)
  if ('endsWith' in written) return regex(`.*${literally(written.endsWith)}`)
  if ('contain' in written) return regex(`.*${literally(written.contain)}.*`)
  if ('exist' in written) return String(written.exist) === 'true' ? regex('.*') : null
  return written
}

function requestOf({ queries, forms, json, text, ...request }: Fields): Fields {
  const conditions = (map: unknown): unknown => (isFields(map) ? mapFields(map, condition) : map)
  return {
    ...request,
    headers: conditions(request.headers),
    cookies: conditions(request.cookies),
    query: conditions(queries ?? request.query),
    body: json ?? conditions(forms) ?? condition(text) ?? request.body,
  }
}

const LATENCY_UNITS: Fields = { second: 1e3, minute: 6e4 }

function responseOf({ json, text, cookies, latency, ...response }: Fields): Fields {
  const body = json ?? text ?? response.body
  const isJson = json !== undefined || response.body !== undefined
  const unit = String(own(latency, 'unit')).toLowerCase().replace(/s$/, '')
  return {
    delay: isFields(latency) ? Number(latency.duration) * Number(own(LATENCY_UNITS, unit) ?? 1) : latency,
    ...response,
    body: body ?? (response.file ? undefined : ''),
    headers: {
      ...(!response.file && { 'content-type': `${isJson ? 'application/json' : 'text/plain'}; charset=utf-8` }),
      ...(isFields(cookies) && {
        'set-cookie': Object.entries(cookies).map(([name, value]) => `${name}=${value}; Path=/`),
      }),
      ...lowerKeys(response.headers as Fields | undefined),
    },
  }
}

function agreementOf(verb: string, answer: Fields): Fields {
  const { seq, cycle, ...response } = isFields(answer.response) ? answer.response : {}
  const id = answer.id == null ? '' : answer.id === '*' ? ':id' : escapePath(String(answer.id))
  const steps = listOf(seq ?? cycle).filter(isFields)
  return {
    request: { ...requestOf(isFields(answer.request) ? answer.request : {}), method: verb, path: `/${id}` },
    response: responseOf(steps[0] ?? response),
    sequence: steps.map(responseOf),
    repeat: cycle ? 'cycle' : 'last',
  }
}

export function explicitAnswers(options: Fields, around: Surroundings, report: Report): AgreementModel[] {
  const gets = listOf(options.get).filter(isFields)
  const bodies = gets
    .filter(({ id }) => id !== '*')
    .map(({ response }) => own(response, 'json') ?? own(response, 'body'))
  const listed = gets.every(({ id }) => id != null) && bodies.some(Boolean)
  const list = listed ? [{ response: { json: bodies.filter(Boolean) } }] : []
  return VERBS.flatMap((verb) =>
    [...listOf(options[verb]), ...(verb === 'get' ? list : [])].flatMap((answer, at) => {
      const here = below(report, verb, at)
      if (!isFields(answer)) {
        here([], `Expected an answer, got ${show(answer)}.`, 'Write { id, request, response }.')
        return []
      }
      if (answer.id == null && ['put', 'patch', 'delete'].includes(verb)) {
        here([], `A "${verb}" answer needs an "id".`, `Add the record's id, or "*" for any.`)
      }
      return listOf(readAgreement(agreementOf(verb, answer), around, here))
    }),
  )
}
