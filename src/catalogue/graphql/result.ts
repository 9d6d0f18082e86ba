/** The body of a GraphQL answer: a generated result, and how the built-in scenarios change one. */

import { recordsOf } from '../../contract/graphql-stores.ts'
import type { AgreementModel, GraphqlEndpoint } from '../../contract/model.ts'
import { accessTo } from '../../records/access.ts'
import { Models } from '../../records/model/models.ts'
import { Stores } from '../../records/stores.ts'
import { isFields, own } from '../../values/json.ts'
import type { Operation } from '../../values/libraries/graphql.ts'
import { hash } from '../../values/random.ts'
import type { RequestRecords } from '../../values/record-access.ts'
import { compile, render } from '../../values/template/compile.ts'
import type { Scope } from '../../values/template/scope.ts'
import { fails, type MergedOverlay } from '../overlay.ts'
import { type VariationName, vary } from '../variations/vary.ts'
import { exampleVariables } from './operation.ts'

/** Above the ids that a store counts, so that an app takes an event's record for a new one. */
const FIRST_EVENT_ID = 1_000_000

const examples = new WeakMap<GraphqlEndpoint, RequestRecords>()

/** The first records, for an answer that no session gives: a check's, or an example in the docs. */
function exampleRecords(endpoint: GraphqlEndpoint): RequestRecords {
  const known = examples.get(endpoint)
  if (known) return known
  const { stores: definitions = [], auth } = recordsOf(endpoint) ?? {}
  const stores = new Stores(() => {})
  stores.define({ models: new Models(definitions), guards: new Map() }, 0)
  const user = auth && stores.table(auth.store).rows[0]?.record
  const records = { access: accessTo(stores), seed: 0, user, tokenOf: () => 'token' }
  examples.set(endpoint, records)
  return records
}

/** `empty` and `long` act on the generator, so that totals and cursors agree with the rows. */
export function generateResult(
  agreement: AgreementModel,
  operation: Operation,
  known: unknown,
  over: MergedOverlay,
  scope: Scope,
): unknown {
  const endpoint = agreement.request.graphql?.endpoint as GraphqlEndpoint
  const records = scope.records ?? exampleRecords(endpoint)
  const data = own(known, 'data')
  return operation.generate({
    records,
    enforce: endpoint.enforce && !!scope.records,
    // A mutation changes nothing if its answer is lost or is only being checked, or if an action does its work.
    isTrial: fails(over) || !scope.records || !!agreement.action,
    eventId: FIRST_EVENT_ID + (hash(scope.seed()) % 1e6),
    variables: scope.request.variables ?? exampleVariables(agreement, scope),
    known: isFields(data) ? data : undefined,
    size: over.edits.flatMap(({ vary }) => (vary && vary !== 'sparse' ? vary : [])).at(-1),
    written: (name, seed) =>
      render(own(endpoint.fields, name), { ...scope, seed: () => `${records.seed} ${seed}` }, name),
  })
}

/** Only `data` varies, and never `errors` or an introspection. `written` is the template of the whole body. */
export function varyResult(
  name: VariationName,
  body: unknown,
  written: unknown,
  operation: Operation | undefined,
  scope: Scope,
): unknown {
  if (!isFields(body) || !isFields(body.data) || body.data.__schema || body.data.__type) return body
  const template = compile(own(own(written, 'of') ?? written, 'data'))
  return { ...body, data: vary(name, body.data, { template, schema: operation?.variationSchema, scope }) }
}

/** Clients add `__typename` to what they select, and their caches need it. */
export function withTypenames(body: unknown, operation: Operation): unknown {
  return isFields(body) && isFields(body.data) ? { ...body, data: operation.withTypenames(body.data) } : body
}
