/** GraphQL over HTTP: where a request has its operations, and the status of an answer that refuses one. */

import { type Fields, isFields, isText, listOf, own, put } from '../values/json.ts'
import type { MockRequest } from '../values/template/scope.ts'
import { jsonIn } from './json-body.ts'
import { mediaType } from './media-type.ts'

/** One operation as a client sends it. */
export interface Sent {
  document?: string
  name?: string
  variables: Fields
  /** The hash of a persisted query, which may come without its document. */
  hash?: string
  /** What it was read from: the body, or its item of a batch. */
  payload: unknown
}

/** A query string and a form have JSON as text. */
const parsed = (value: unknown): unknown => (isText(value) ? jsonIn(value) : value)

const textOf = (value: unknown): string | undefined => (isText(value) && value ? value : undefined)

export function sentIn(payload: unknown): Sent | undefined {
  if (!isFields(payload)) return undefined
  const { query, operationName, extensions, documentId, doc_id: relayId } = payload
  const hash = textOf(own(own(parsed(extensions), 'persistedQuery'), 'sha256Hash') ?? documentId ?? relayId)
  const variables = parsed(payload.variables)
  const sent = { document: textOf(query), name: textOf(operationName), hash }
  if (!sent.document && !sent.name && !hash) return undefined
  return { ...sent, variables: isFields(variables) ? variables : {}, payload }
}

/** An upload is a form: `operations` has null in place of each file, and `map` says which part belongs there. */
function withUploads(form: Fields): unknown {
  const operations = parsed(form.operations)
  for (const [part, paths] of Object.entries(parsed(form.map) ?? {})) {
    for (const steps of listOf(paths).map((path) => String(path).split('.'))) {
      const [holder, key] = [steps.slice(0, -1).reduce(own, operations), steps.at(-1) as string]
      if (own(holder, key) === null) put(holder as object, key, own(form, part))
    }
  }
  return operations
}

/** A list for a batch. Undefined for a request that is no GraphQL. */
export function operationsIn({ method, query, headers, body }: Omit<MockRequest, 'params'>): Sent | Sent[] | undefined {
  if (method === 'GET') return sentIn(query)
  if (mediaType(headers['content-type']) === 'application/graphql') return sentIn({ ...query, query: body })
  const payload = isText(own(body, 'operations')) ? withUploads(body) : body
  if (!Array.isArray(payload)) return sentIn(payload)
  const batch = payload.map(sentIn)
  return batch.length && batch.every((one) => !!one) ? batch : undefined
}

const RESULT_TYPE = 'application/graphql-response+json'

/** Only a client that accepts the newer media type can tell a 400 of the server's from a proxy's. */
export function refusalHead({ headers }: MockRequest): { status: number; type: string } {
  const isModern = !!headers.accept?.includes(RESULT_TYPE)
  return { status: isModern ? 400 : 200, type: `${isModern ? RESULT_TYPE : 'application/json'}; charset=utf-8` }
}
