/** What an agreement's action and sign-in tell a reader: the parameters, the body, and the ways in which it fails. */

import { type AgreementModel, FAILURES, usesStore } from '../contract/model.ts'
import { bodyPath, type Input, inputsOf, withValue } from '../examples/inputs.ts'
import type { FailureName } from '../records/failure.ts'
import { ANYTHING, typeOfPath } from '../records/model/view.ts'
import type { Step } from '../records/steps/step.ts'
import { type Fields, isFields, listOf, own } from '../values/json.ts'
import { isMatcher } from '../values/matchers/define.ts'
import { compile } from '../values/template/compile.ts'
import { lonePlaceholder } from '../values/template/placeholder.ts'
import type { Reading } from '../values/template/template.ts'
import type { Parameter } from './parameter.ts'

const SETTINGS: Record<string, [schema: Fields, description: string]> = {
  sort: [{ type: 'string' }, 'Fields to sort by, separated by commas. A `-` before one reverses its order.'],
  order: [{ enum: ['asc', 'desc'] }, 'The direction of the sorting.'],
  page: [{ type: 'integer' }, 'The number of the page.'],
  offset: [{ type: 'integer', minimum: 0 }, 'How many records to skip.'],
  end: [{ type: 'integer', minimum: 0 }, 'The place before which the page ends, counted from 0.'],
  embed: [{ type: 'string' }, 'Parents or children to embed in each record, separated by commas.'],
  after: [{ type: 'string' }, 'The cursor that the page before gave.'],
  limit: [{ type: 'integer', minimum: 0 }, 'The most records to give.'],
  search: [{ type: 'string' }, 'Text to search for.'],
}

const PLACES: Record<string, Parameter['in']> = { params: 'path', query: 'query', headers: 'header', cookies: 'cookie' }

/** Undefined for a field that the model does not describe. */
function templateOf({ model, field }: Input): unknown {
  const type = typeOfPath(model, field)
  return type === ANYTHING ? undefined : type
}

/** A step with an `if` need not run, so a request can do without what it reads. */
const isNeeded = ({ name, role, step }: Input): boolean =>
  role === 'key' && (step.if === undefined || name.startsWith('params.'))

function parameterOf(input: Input, reading: Reading): Parameter[] {
  const [part = '', name, deeper] = input.name.split('.')
  const place = own(PLACES, part) as Parameter['in'] | undefined
  if (!place || !name || deeper) return []
  const template = templateOf(input)
  const one = isMatcher(template) && template.$is === 'list' ? template.of : template
  const [schema, description] =
    input.role === 'setting'
      ? (SETTINGS[input.field] as (typeof SETTINGS)[string])
      : [
          one === undefined ? { type: 'string' } : compile(one).describe(reading),
          input.role === 'filter' ? `Filters by \`${input.field}\`.` : undefined,
        ]
  return [{ name, in: place, required: isNeeded(input), schema, description }]
}

/** A setting that goes both by its name and by that name after an underscore is listed once. */
export function actionParameters(agreement: AgreementModel, reading: Reading): Parameter[] {
  const inputs = inputsOf(agreement)
  const isAlias = ({ role, name, field }: Input): boolean =>
    role === 'setting' &&
    inputs.some(
      (other) =>
        other.field === field && other.role === role && other.name !== name && other.name === name.replace('._', '.'),
    )
  return inputs.filter((input) => !isAlias(input)).flatMap((input) => parameterOf(input, reading))
}

/** A client that sends a whole record may send its key with it. */
function withKeys(inputs: Input[]): Input[] {
  return inputs.flatMap((input, at) => {
    const { role, step, model } = input
    const isFirst = at === inputs.findIndex((other) => other.step === step && other.name.startsWith('body.'))
    const takesKey = role === 'sent' && isFirst && step.from === undefined && own(step.set, model.key) === undefined
    return takesKey ? [{ ...input, name: `body.${model.key}`, field: model.key }, input] : input
  })
}

/** The request's body as a template: its own pattern, with each field that the action reads. */
export function actionBody(agreement: AgreementModel): unknown {
  let body = agreement.request.body
  for (const input of withKeys(inputsOf(agreement))) {
    const path = bodyPath(input)
    if (!path || path.reduce(own, body) !== undefined || (body !== undefined && !isFields(body))) continue
    const field = { $is: 'like', of: templateOf(input) ?? '{:any}' }
    body = withValue(body, path, isNeeded(input) ? field : { $is: 'optional', of: field })
  }
  for (const step of listOf(agreement.action)) {
    const [root, ...path] = lonePlaceholder(step.if)?.names[0]?.split('.') ?? []
    if (root === 'body' && path.length && isFields(body ?? {}) && path.reduce(own, body) === undefined)
      body = withValue(body, path, { $is: 'optional', of: { $is: 'like', of: '{:any}' } })
  }
  const takesAny = listOf(agreement.action).some((step) => writes(step) && step.from === undefined)
  return body ?? (takesAny ? '{:any}' : undefined)
}

const writes = ({ verb }: Step): boolean => verb === 'create' || verb === 'update'

export function possibleFailures(agreement: AgreementModel): FailureName[] {
  const { action = [], auth, request, failures, models } = agreement
  const isChecked = request.schema !== undefined || !!request.parameters
  const needed = action.filter((_, at) => !action.slice(at).find(({ isParent }) => !isParent)?.optional)
  const mayConflict = (step: Step): boolean => {
    const model = models?.get(step.store)
    if (!model || writes(step)) return !!model?.definition.unique.length
    return step.verb === 'remove' && !!models?.referrersOf(model).some(({ onRemove }) => onRemove === 'restrict')
  }
  const findsOne = ({ verb, all }: Step): boolean => verb !== 'list' && verb !== 'create' && !all
  const keyed = inputsOf(agreement).flatMap(({ role, step }) => (role === 'key' ? step : []))
  const can: Record<FailureName, unknown> = {
    unauthorized: auth?.need === 'required',
    forbidden: (auth?.need !== 'none' && auth?.allow) || action.some(({ allow }) => allow),
    missing: needed.some((step) => step.isParent || (findsOne(step) && keyed.includes(step))),
    invalid: action.some(writes) || (isChecked && (usesStore(agreement) || failures?.invalid)),
    conflict: needed.some(mayConflict),
  }
  return (Object.keys(FAILURES) as FailureName[]).filter((name) => can[name])
}
