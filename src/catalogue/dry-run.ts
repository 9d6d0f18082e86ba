/** Renders an agreement with no real request, to check it before any comes. */

import type { AgreementModel } from '../contract/model.ts'
import { allowTrial, withBudget } from '../values/budget.ts'
import { type Fields, mapFields, own } from '../values/json.ts'
import { isMatcher } from '../values/matchers/define.ts'
import { render } from '../values/template/compile.ts'
import { stepsOf } from '../values/template/placeholder.ts'
import type { Scope } from '../values/template/scope.ts'
import { emptyRequest } from '../values/template/scope.ts'
import { placeholdersIn } from '../values/template/search.ts'
import type { Check } from '../values/template/template.ts'
import { bindingsOf, isFilledFromRecords } from './bindings.ts'
import { renderBody, valuesOf } from './body.ts'
import type { MergedOverlay } from './overlay.ts'

/** The names that a request binds from its path, query, headers or cookies: a mock echoes them as text. */
export function namesFromText({ request }: AgreementModel): Set<string> {
  const placeholders = placeholdersIn([request.query, request.headers, request.cookies])
  return new Set([...request.path.keys, ...placeholders.map(({ names }) => stepsOf(names[0] as string)[0] as string)])
}

/** Placeholders stand for their examples. */
export function exampleScope(agreement: AgreementModel, over: MergedOverlay = { edits: [] }): Scope {
  const { request, response } = agreement
  const scope: Scope = {
    request: emptyRequest(),
    values: {},
    funcs: over.funcs ?? response.funcs,
    seed: () => agreement.id,
    dry: true,
  }
  const inBody = placeholdersIn(request.body ?? request.graphql?.variables).map(({ names }) => names[0] as string)
  const bound = new Set([...namesFromText(agreement), ...inBody])
  const examples = Object.fromEntries(
    Object.entries(request.values ?? {}).filter(([name, value]) => bound.has(name) && !isMatcher(value)),
  )
  scope.values = valuesOf(agreement, response, over, examples, scope)
  return scope
}

/** With the values that the agreement's example request would bind. */
export function dryScope(agreement: AgreementModel, over: MergedOverlay): Scope {
  const scope = exampleScope(agreement, over)
  const texts = namesFromText(agreement)
  scope.values = mapFields(scope.values, (value, name) =>
    texts.has(name) && (typeof value === 'number' || typeof value === 'boolean') ? String(value) : value,
  )
  // An action's values may be null, but a patch is meant for those that are not.
  const shapes = isFilledFromRecords(agreement) ? undefined : bindingsOf(agreement)
  const bound = mapFields(shapes ?? {}, (shape) =>
    own(shape, '$is') === 'anyOf' ? own(own(shape, 'values'), 0) : shape,
  )
  scope.values = { ...scope.values, ...(render(bound, scope, 'bindings') as Fields) }
  return scope
}

/** The body that the agreement's example request would get. */
export function dryRun(agreement: AgreementModel, over: MergedOverlay): unknown {
  allowTrial()
  return withBudget(() => renderBody(agreement, agreement.response, over, dryScope(agreement, over)))
}

/** How an overlay's answer is held against the agreement's own. */
export function shapeCheck(agreement: AgreementModel): Check {
  const scope = exampleScope(agreement)
  return { mode: 'shape', scope, closed: true, sides: ['stub', 'test'], fromText: namesFromText(agreement) }
}
