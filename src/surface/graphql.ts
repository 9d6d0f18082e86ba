/** What the types and the reference say of a GraphQL agreement. */
import { described, typedOperation } from '../catalogue/graphql/operation.ts'
import type { AgreementModel } from '../contract/model.ts'
import type { Fields } from '../values/json.ts'
import type { Schema } from '../values/schema/structure.ts'
import { compile } from '../values/template/compile.ts'

/** With the schema of its result, and as the POST that every client can send. */
export function asDocumented(agreement: AgreementModel): AgreementModel {
  const { request } = agreement
  if (!request.graphql) return agreement
  const { response } = described(agreement)
  const isUnknown = request.graphql.endpoint.schema && response.schema === undefined && response.body === undefined
  return {
    ...agreement,
    request: { ...request, methods: ['POST'] },
    response: isUnknown ? { ...response, body: { data: { $is: 'like', of: {} } } } : response,
  }
}

/** By the operation's document where a schema describes it, and otherwise by the agreement's pattern. */
export function variablesOf(agreement: AgreementModel): Fields {
  const { graphql, values = {} } = agreement.request
  return (
    typedOperation(agreement)?.variablesSchema ?? compile(graphql?.variables ?? {}).describe({ values, exact: true })
  )
}

export const operationBody = (variables: Schema): Schema => ({
  type: 'object',
  properties: { operationName: { type: 'string' }, query: { type: 'string' }, variables },
})
