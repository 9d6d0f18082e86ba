/** What the operations of a resource do to its store. */

import { type AgreementModel, type Collection, refusalBody } from '../contract/model.ts'
import type { ResponseTemplate } from '../contract/types.ts'
import { hasFormBody } from '../http/request.ts'
import type { Difference } from '../values/difference.ts'
import { differs } from '../values/difference.ts'
import { fromText } from '../values/from-text.ts'
import { asText, type Fields, isFields, listOf, mapFields, own } from '../values/json.ts'
import { compile } from '../values/template/compile.ts'
import type { MockRequest } from '../values/template/scope.ts'
import { requestScope } from '../values/template/scope.ts'
import type { Stores } from './stores.ts'

const PAGE_SIZE = 10

function refusal(status: number, differences: Difference[]): ResponseTemplate {
  return { status, body: refusalBody(differences) }
}

const notFound = ({ name }: Collection, id: unknown): ResponseTemplate => ({
  status: 404,
  body: { error: `${name} has no record with the id ${id}` },
})

function compare(a: unknown, b: unknown): number {
  if (a == null || b == null) return Number(a == null) - Number(b == null)
  return typeof a === 'number' && typeof b === 'number' ? a - b : asText(a).localeCompare(asText(b), 'en')
}

function list(all: Fields[], { fields }: Collection, { query }: MockRequest): ResponseTemplate {
  const isField = (key: string): boolean =>
    Object.hasOwn(fields, key) || all.some((record) => Object.hasOwn(record, key))
  /** A field of the same name filters, so each setting also goes by its name after an underscore. */
  const setting = (...names: string[]): string | undefined =>
    names.flatMap((name) => listOf(own(query, `_${name}`) ?? (isField(name) ? [] : own(query, name)))).join() ||
    undefined

  const filters = Object.entries(query).filter(([key]) => isField(key))
  const records = all.filter((record) =>
    filters.every(([key, wanted]) => [own(record, key)].flat().some((value) => listOf(wanted).includes(asText(value)))),
  )
  const flip = setting('order')?.toLowerCase() === 'desc' ? -1 : 1
  for (const key of setting('sort')?.split(',').reverse() ?? []) {
    const name = key.replace(/^[-+ ]/, '')
    records.sort((a, b) => compare(own(a, name), own(b, name)) * (key[0] === '-' ? -1 : flip))
  }

  const paging = { page: setting('page'), limit: setting('limit', 'per_page'), offset: setting('offset') }
  const wrong = Object.entries(paging).flatMap(([name, text]) => {
    const least = name === 'page' ? 1 : 0
    return text === undefined || (/^\d+$/.test(text) && +text >= least)
      ? []
      : differs(['query', name], `a whole number from ${least}`, text)
  })
  if (wrong.length) return refusal(400, wrong)
  const size = Number(paging.limit ?? (paging.page ? PAGE_SIZE : records.length))
  const start = Number(paging.offset ?? (Number(paging.page ?? 1) - 1) * size)
  return { headers: { 'x-total-count': records.length }, body: records.slice(start, start + size) }
}

function sentFields({ fields }: Collection, request: MockRequest): unknown {
  const body: unknown = request.body === undefined ? {} : request.body
  if (!isFields(body) || !hasFormBody(request)) return body
  return mapFields(body, (text, key) => {
    return fromText(text, compile(own(fields, key)).traits.type)
  })
}

function wrongFields({ fields, declared }: Collection, sent: unknown, request: MockRequest): Difference[] {
  if (!isFields(sent)) return differs(['body'], 'an object, sent as JSON or as a form', sent)
  const scope = requestScope(request)
  const id = sent.id == null || typeof sent.id === 'string' || typeof sent.id === 'number'
  return Object.keys(sent).flatMap((key) => {
    if (key === 'id' && !id) return differs(['body', key], 'a number or text', sent.id)
    // A field that only the records show is held to its type, and may be null.
    const checked = declared.includes(key) || (key !== 'id' && Object.hasOwn(fields, key) && sent[key] !== null)
    return checked ? compile(fields[key]).check(sent[key], ['body', key], { mode: 'shape', scope }) : []
  })
}

/** The record that the path names as the parent, or the answer that says that there is none. */
function ownerOf(
  { parent }: Collection,
  request: MockRequest,
  stores: Stores,
): { link: Fields; missing?: ResponseTemplate } {
  if (!parent) return { link: {} }
  const above = ownerOf(parent.collection, request, stores)
  const id = request.params[parent.key] as string
  const record = stores.store(stores.nameOf(parent.collection)).find(id)
  if (above.missing || !record || !belongs(record, above.link))
    return { link: {}, missing: above.missing ?? notFound(parent.collection, id) }
  return { link: { [parent.key]: record.id } }
}

function belongs(record: Fields, link: Fields): boolean {
  return Object.entries(link).every(([key, id]) => asText(record[key]) === asText(id))
}

export function serveResource(
  { collection, operation }: NonNullable<AgreementModel['resource']>,
  request: MockRequest,
  stores: Stores,
): ResponseTemplate {
  const store = stores.store(stores.nameOf(collection))
  const { link, missing } = ownerOf(collection, request, stores)
  if (missing) return missing
  if (operation === 'list')
    return list(
      store.list().filter((record) => belongs(record, link)),
      collection,
      request,
    )

  const id = request.params.id as string
  const record = operation === 'create' ? {} : store.find(id)
  if (!record || (operation !== 'create' && !belongs(record, link))) return notFound(collection, id)
  if (operation === 'get') return { body: record }
  if (operation === 'delete') return { status: store.remove(id) ? 204 : 404 }

  const sent = sentFields(collection, request)
  const wrong = wrongFields(collection, sent, request)
  if (wrong.length) return refusal(422, wrong)
  const fields: Fields = { ...(sent as Fields), ...link }
  if (operation === 'patch') return { body: store.update(id, fields) }
  if (operation === 'replace')
    return { body: store.replace(Object.assign({ id: record.id, ...fields }, { id: record.id })) }
  if (fields.id != null && store.find(String(fields.id)))
    return refusal(409, differs(['body', 'id'], 'an id that is not taken', fields.id))
  const created = store.add(fields)
  const location = `${request.path.replace(/\/$/, '')}/${encodeURIComponent(String(created.id))}`
  return { status: 201, headers: { location }, body: created }
}
