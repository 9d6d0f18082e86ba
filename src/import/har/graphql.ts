/** The GraphQL calls of a capture. Those with a name become the operations of a `graphql` entry. */

import { type Sent, sentIn } from '../../http/graphql.ts'
import { jsonIn } from '../../http/json-body.ts'
import { stringify } from '../../values/json.ts'
import { library } from '../../values/lazy.ts'
import type { Exchange } from './entry.ts'

/** Undefined for what only looks like one, as a search's `{ query }` does, and for an operation with no name. */
export function namedOperation(payload: unknown): Sent | undefined {
  const sent = sentIn(payload)
  if (!sent?.document) return sent?.hash && sent.name ? sent : undefined
  const { name, type } = library('graphql').operationIn(sent.document, sent.name)
  return name && type ? { ...sent, name } : undefined
}

/** One exchange for each operation of a batch. The first try of a persisted query, which only asks for more, has none. */
export function byOperation(exchange: Exchange): Exchange[] {
  const { request, response } = exchange
  const isBatch = request.text?.trimStart().startsWith('[')
  const [sent, results] = isBatch ? [jsonIn(request.text ?? ''), jsonIn(response.text ?? '')] : []
  const parts =
    Array.isArray(sent) &&
    Array.isArray(results) &&
    sent.length > 0 &&
    sent.length === results.length &&
    sent.every(namedOperation)
      ? sent.map((one, at) => ({
          ...exchange,
          request: { ...request, text: stringify(one) },
          response: { ...response, text: stringify(results[at]) },
        }))
      : [exchange]
  return parts.filter((part) => !/"message":\s*"PersistedQueryNotFound"/.test(part.response.text ?? ''))
}
