/** Reads a `graphql` entry: an agreement for each of its operations, and with a schema one for all others. */

import type { GraphqlSchema, GraphqlSource } from '../values/graphql/types.ts'
import { type Fields, isFields, listOf, own, show } from '../values/json.ts'
import { below, type Report } from '../values/report.ts'
import { readAgreement } from './agreement.ts'
import { recordsOf } from './graphql-stores.ts'
import { graphqlOperation, graphqlRequest } from './keys/graphql.ts'
import { checkKeys } from './keys/section.ts'
import type { AgreementModel, GraphqlEndpoint, GraphqlModel, Surroundings } from './model.ts'
import type { Source } from './types.ts'

const NAME = /^[_a-z]\w*$/i

const hasMessages = (operation: unknown): boolean => own(own(operation, 'response'), 'messages') !== undefined

/** Reads the texts without parsing them, since a page may not have the library yet. */
function hasSubscriptions({ schema, operations }: Fields): boolean {
  const all = Object.values(operations ?? {}).flat()
  const sources = [schema, ...all.map((one) => own(own(one, 'request'), 'document'))].flat()
  const declares = (source: unknown): boolean =>
    /\btype\s+Subscription\b|^\s*schema\b[^}]*\bsubscription\s*:|^\s*subscription\s+\w+\s*[({]/m.test(
      String(own(source, 'body') ?? source),
    ) ||
    !!own(own(own(source, 'data') ?? source, '__schema'), 'subscriptionType') ||
    listOf(own(source, 'definitions')).some((one) => own(one, 'operation') === 'subscription')
  return all.some(hasMessages) || sources.some(declares)
}

/** `written` is an agreement without its method and path. */
function agreementFor(
  written: Fields,
  graphql: GraphqlModel,
  path: unknown,
  around: Surroundings,
  report: Report,
): AgreementModel[] {
  const request = { ...(written.request as Fields), method: ['POST', 'GET'], path }
  const response = hasMessages(written)
    ? { ...(written.response as Fields), stream: 'ndjson' }
    : (written.response ?? {})
  const source = (written.$source as Source | undefined) ?? around.source
  const read = readAgreement({ ...written, request, response }, { ...around, source }, report)
  if (!read) return []
  const id = read.named ? read.id : (graphql.name ?? `GraphQL ${read.request.path.text}`)
  return [{ ...read, id, request: { ...read.request, graphql }, generated: graphql.name === undefined }]
}

/** `kept` has passed the check of its keys. `report` starts at the entry. */
export function readGraphql(kept: Fields, around: Surroundings, report: Report): AgreementModel[] {
  const { graphql: path, schema, fields = {}, operations = {} } = kept
  if (!path) return []
  const endpoint: GraphqlEndpoint = {
    schema: schema as GraphqlSchema,
    fields: fields as Fields,
    stores: kept.stores as Fields | undefined,
    enforce: kept.enforce as boolean | undefined,
    around,
    subscribes: hasSubscriptions(kept),
  }
  if (endpoint.stores) recordsOf(endpoint, report)

  const readOperation = (name: string, written: unknown, ...at: (string | number)[]): AgreementModel[] => {
    const here = below(report, 'operations', name, ...at)
    if (!isFields(written)) {
      here([], `Expected the keys of an agreement, got ${show(written)}.`, 'Write { response: { body: { data } } }.')
      return []
    }
    const { request: wanted = {} } = checkKeys({ request: written.request }, graphqlOperation, here)
    const { variables, document, ...request } = checkKeys(wanted as Fields, graphqlRequest, below(here, 'request'))
    if (schema === undefined && written.response == null && !written.action)
      here([], `"${name}" has no "response".`, 'Add response: { body: { data: … } }, or give the entry a "schema".')
    const graphql = { endpoint, name, variables, document: document as GraphqlSource }
    const inner = { ...around, at: [...around.at, 'operations', name, ...at] }
    return agreementFor({ ...written, request }, graphql, path, inner, here)
  }

  const named = Object.entries(operations as Fields).flatMap(([name, written]) => {
    if (!NAME.test(name))
      report(['operations', name], `No operation can be named ${show(name)}.`, 'Use its name alone, such as GetUser.')
    return Array.isArray(written)
      ? written.flatMap((one, at) => readOperation(name, one ?? {}, at))
      : readOperation(name, written ?? {})
  })
  if (schema === undefined) return named
  return [...named, ...agreementFor({ title: 'Any other operation' }, { endpoint }, path, around, report)]
}
