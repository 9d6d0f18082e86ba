/** What an agreement's action and sign-in tell a reader: the parameters, the body, and the ways in which it fails. */
import type { StoreIndex } from '../../catalogue/store-index.ts'
import { type AgreementModel, FAILURES, type FailureName, usesStore } from '../../contract/model.ts'
import { bodyPath, type Input, inputsOf, withValue } from '../../examples/inputs.ts'
import { type Fields, isFields, own } from '../../values/json.ts'
import { isMatcher } from '../../values/matchers/define.ts'
import { compile } from '../../values/template/compile.ts'
import type { Parameter } from './parameter.ts'

const SETTINGS: Record<string, [schema: Fields, description: string]> = {
  sort: [{ type: 'string' }, 'Fields to sort by, separated by commas. A `-` before one reverses its order.'],
  order: [{ enum: ['asc', 'desc'] }, 'The direction of the sorting.'],
  page: [{ type: 'integer' }, 'The number of the page.'],
  offset: [{ type: 'integer', minimum: 0 }, 'How many records to skip.'],
  after: [{ type: 'string' }, 'The cursor that the page before gave.'],
  limit: [{ type: 'integer', minimum: 0 }, 'The most records to give.'],
  search: [{ type: 'string' }, 'Text to search for.'],
}

const PLACES: Record<string, Parameter['in']> = { params: 'path', query: 'query', headers: 'header', cookies: 'cookie' }

/** Undefined for a field that the store does not describe. */
function templateOf({ store, field }: Input, index: StoreIndex): unknown {
  return store.schema === undefined ? own(index.keptShape(store), field) : undefined
}

function parameterOf(input: Input, index: StoreIndex): Parameter[] {
  const [part = '', name, deeper] = input.name.split('.')
  const place = own(PLACES, part) as Parameter['in'] | undefined
  if (!place || !name || deeper) return []
  const template = templateOf(input, index)
  const one = isMatcher(template) && template.$is === 'list' ? template.of : template
  const [schema, description] =
    input.role === 'setting'
      ? (SETTINGS[input.field] as (typeof SETTINGS)[string])
      : [
          one === undefined ? { type: 'string' } : compile(one).describe({ values: {} }),
          input.role === 'filter' ? `Filters by \`${input.field}\`.` : undefined,
        ]
  return [{ name, in: place, required: input.role === 'key', schema, description }]
}

export function actionParameters(agreement: AgreementModel, index: StoreIndex): Parameter[] {
  return inputsOf(agreement, index).flatMap((input) => parameterOf(input, index))
}

/** The request's body as a template: its own pattern, with each field that the action reads. */
export function actionBody(agreement: AgreementModel, index: StoreIndex): unknown {
  let body = agreement.request.body
  for (const input of inputsOf(agreement, index)) {
    const path = bodyPath(input)
    if (!path || path.reduce(own, body) !== undefined || (body !== undefined && !isFields(body))) continue
    const field = { $is: 'like', of: templateOf(input, index) ?? '{:any}' }
    body = withValue(body, path, input.role === 'key' ? field : { $is: 'optional', of: field })
  }
  return body
}

export function possibleFailures(agreement: AgreementModel, index: StoreIndex): FailureName[] {
  const { action, auth, request, failures } = agreement
  const writes = action?.verb === 'create' || action?.verb === 'update'
  const isChecked = request.schema !== undefined || !!request.parameters
  const can: Record<FailureName, unknown> = {
    unauthorized: auth?.need === 'required',
    forbidden: (auth?.need !== 'none' && auth?.allow) || action?.allow,
    missing:
      action?.parents.length ||
      (action?.verb !== 'list' &&
        inputsOf(agreement, index).some(({ role }) => role === 'key') &&
        action?.verb !== 'create'),
    invalid: writes || (isChecked && (usesStore(agreement) || failures?.invalid)),
    conflict: writes && index.get(action.store)?.unique.length,
  }
  return (Object.keys(FAILURES) as FailureName[]).filter((name) => can[name])
}
