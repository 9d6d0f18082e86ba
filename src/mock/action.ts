/** Runs an agreement's sign-in and action for a request, and gives what they bind to placeholders. */
import { isFilledFromRecords } from '../catalogue/bindings.ts'
import { type VariationName, vary } from '../catalogue/variations/vary.ts'
import { REQUEST_PARTS } from '../contract/action.ts'
import { boundNames } from '../contract/bound-names.ts'
import type { AgreementModel } from '../contract/model.ts'
import { mediaType } from '../http/media-type.ts'
import { hasFormBody } from '../http/request.ts'
import { viewOf } from '../records/model/view.ts'
import type { Inputs } from '../records/query/inputs.ts'
import { showLazily, showWhole } from '../records/query/show.ts'
import type { BodyFormat, Context } from '../records/steps/context.ts'
import { type Ran, runSteps } from '../records/steps/run.ts'
import type { Step } from '../records/steps/step.ts'
import type { Stores } from '../records/stores.ts'
import { type Fields, own } from '../values/json.ts'
import { compile } from '../values/template/compile.ts'
import type { MockRequest, Scope } from '../values/template/scope.ts'
import { tokenOf } from './token.ts'

const clientNames = new WeakMap<AgreementModel, Set<string>>()

/** What the templates of an action and an `allow` draw on. They see the hidden fields of the user too. */
export function inputsOf(agreement: AgreementModel, scope: Scope, stores: Stores, user?: Fields): Inputs {
  const fromClient = clientNames.get(agreement) ?? new Set([...REQUEST_PARTS, ...boundNames(agreement)])
  clientNames.set(agreement, fromClient)
  const inputs = { scope: { ...scope, values: { ...scope.values } }, fromClient }
  const users = agreement.auth && stores.model(agreement.auth.store)
  inputs.scope.values.user = user && users ? showWhole(stores.query(inputs), viewOf(users), user) : null
  return inputs
}

/** What a sign-in binds. */
export function bindUser({ auth }: AgreementModel, inputs: Inputs, stores: Stores, user?: Fields): Fields {
  if (!auth || !user) return { user: null }
  const users = stores.model(auth.store)
  return { user: showLazily(stores.query(inputs), viewOf(users), user), token: tokenOf(user[users.key]) }
}

const PATCHES: Fields = { 'application/merge-patch+json': 'merge-patch', 'application/json-patch+json': 'json-patch' }

const formatOf = (request: MockRequest): BodyFormat =>
  hasFormBody(request) ? 'form' : ((own(PATCHES, mediaType(request.headers['content-type'])) as BodyFormat) ?? 'json')

function varying(variations: VariationName[], { distinct }: Step, scope: Scope): Context['vary'] {
  if (!variations.length) return undefined
  return (shown, view) => {
    const template = compile({ $is: 'list', of: distinct ? { $is: 'like', of: '' } : view.shape })
    return variations.reduce((all, name) => vary(name, all, { template, scope }), shown as unknown) as unknown[]
  }
}

/** The last step's record, if it is a user. Otherwise whoever asks, or else a user whom an earlier step has made. */
function tokenAfter({ results }: Ran, { auth }: AgreementModel, stores: Stores, asking: unknown): unknown {
  const users = auth && stores.model(auth.store)
  const tokens = results.map(({ model, records: [record], paging }) =>
    record && !paging && (!users || model === users) ? tokenOf(record[model.key]) : undefined,
  )
  return tokens.at(-1) ?? asking ?? tokens.findLast(Boolean)
}

export interface Acted {
  bound: Fields
  /** The keys of the query that a list's `filter` did nothing with. */
  ignored: string[]
}

/** Throws a `Failure`. `variations` are the built-in scenarios that act on the records of the last list. */
export function runAction(
  agreement: AgreementModel,
  inputs: Inputs,
  stores: Stores,
  user: Fields | undefined,
  variations: VariationName[],
): Acted {
  const { action = [], auth } = agreement
  const { request, values } = inputs.scope
  const ran = runSteps(action, stores, {
    inputs,
    known: auth && user && { user: { model: stores.model(auth.store), record: user } },
    format: formatOf(request),
    vary: varying(variations, action.at(-1) as Step, inputs.scope),
    lazily: isFilledFromRecords(agreement),
  })
  const created = ran.results.findLast(({ step }) => step.verb === 'create')
  const id = created && encodeURIComponent(String(own(created.records[0], created.model.key)))
  const location = id && { location: `${request.path.replace(/\/$/, '')}/${id}` }
  const token = tokenAfter(ran, agreement, stores, values.token)
  return { bound: { ...ran.bound, ...location, token }, ignored: ran.ignored }
}
