/** What an action reads from a request, and which field of which store each part stands for. */
import { boundRecords } from '../catalogue/bindings.ts'
import { REQUEST_PARTS } from '../contract/action.ts'
import { boundNames } from '../contract/bound-names.ts'
import type { AgreementModel } from '../contract/model.ts'
import type { Model } from '../records/model/model.ts'
import { allPlaceholders, rootOf } from '../records/query/inputs.ts'
import { LIST_SETTINGS, type Step, whereOf } from '../records/steps/step.ts'
import { type FieldPath, type Fields, isFields, listOf, own } from '../values/json.ts'
import { hasPlaceholder, lonePlaceholder } from '../values/template/placeholder.ts'

export interface Input {
  /** As a placeholder names it: `params.slug`, `query.tag`, `body.user.email`, or a name that the request binds. */
  name: string
  /** `key` finds a record or a parent, `filter` narrows a list, `sent` is written, and `setting` sorts or pages. */
  role: 'key' | 'filter' | 'sent' | 'setting'
  step: Step
  model: Model
  /** For a setting, its key in the step. */
  field: string
}

/** The fields that a client may send. The others are the backend's to set. */
function sendable({ fields, key }: Model, set: Fields = {}): string[] {
  const isSendable = (name: string): boolean => name !== key && !Object.hasOwn(set, name) && !fields.get(name)?.readOnly
  return [...fields.keys()].filter(isSendable)
}

/** The fields by which the keys of a step's `filter` can narrow it. */
function filterable(model: Model, step: Step): string[] {
  const isFixed = (name: string): boolean => listOf<Fields>(step.where).some((where) => Object.hasOwn(where, name))
  const isObject = (name: string): boolean => isFields(model.typeOf(name)) && !('$is' in (model.typeOf(name) as Fields))
  const derived = [...model.derived.values()].flatMap(({ kind, name }) => (kind === 'list' ? [] : name))
  return [...model.fields.keys(), ...derived].filter(
    (name) => !model.isHidden(name) && !isFixed(name) && !isObject(name),
  )
}

function inputsOfStep(agreement: AgreementModel, step: Step, model: Model): Input[] {
  const { keys } = agreement.request.path
  const fromClient = [...REQUEST_PARTS, ...boundNames(agreement)].filter((name) => !boundRecords(agreement).has(name))
  const inputs: Input[] = []
  const add = (role: Input['role'], field: string, written: unknown): void => {
    const placeholders = isFields(written) ? allPlaceholders(written) : listOf(lonePlaceholder(written))
    for (const {
      operation,
      names: [given = ''],
    } of placeholders) {
      if (!['', 'parseInt'].includes(operation) || !fromClient.includes(rootOf(given))) continue
      const name = keys.includes(given) ? `params.${given}` : given
      if (role !== 'setting' || !inputs.some((input) => input.name === name))
        inputs.push({ name, field, step, model, role: name.startsWith('params.') ? 'key' : role })
    }
  }
  const addAll = (role: Input['role'], source: string, fields: string[]): number =>
    inputs.push(...fields.map((field) => ({ name: `${source}.${field}`, role, step, model, field })))

  for (const [field, written] of listOf<Fields>(whereOf(step, model.key)).flatMap(Object.entries))
    if (!hasPlaceholder(field)) add(step.verb === 'list' ? 'filter' : 'key', field, written)
  for (const [field, written] of Object.entries(step.set ?? {})) add('sent', field, written)
  const filter = lonePlaceholder(step.filter)?.names[0]
  if (filter) addAll('filter', filter, filterable(model, step))
  for (const field of [...LIST_SETTINGS, 'embed'] as const)
    for (const written of listOf(step[field])) add('setting', field, written)
  add('setting', 'search', step.search?.text)
  if (step.verb !== 'create' && step.verb !== 'update') return inputs

  const source = step.from === undefined ? 'body' : lonePlaceholder(step.from)?.names[0]
  if (isFields(step.from)) for (const [field, written] of Object.entries(step.from)) add('sent', field, written)
  else if (source && fromClient.includes(rootOf(source))) addAll('sent', source, sendable(model, step.set))
  return inputs
}

export function inputsOf(agreement: AgreementModel): Input[] {
  return listOf(agreement.action).flatMap((step) => {
    const model = agreement.models?.get(step.store)
    return model ? inputsOfStep(agreement, step, model) : []
  })
}

/** The steps of an input within the request's body. Undefined for one that is elsewhere. */
export function bodyPath({ name, field }: Input): string[] | undefined {
  if (!name.startsWith('body.')) return undefined
  // A field's own name may have a dot.
  return name.endsWith(`.${field}`)
    ? [
        ...name
          .slice(0, -field.length - 1)
          .split('.')
          .slice(1),
        field,
      ]
    : name.split('.').slice(1)
}

/** A copy of `holder` with a value at a path. */
export function withValue(holder: unknown, [key, ...rest]: FieldPath, value: unknown): unknown {
  if (key === undefined) return value
  const inner = withValue(own(holder, key), rest, value)
  if (typeof key === 'number') return Object.assign(Array.isArray(holder) ? [...holder] : [], { [key]: inner })
  return { ...(isFields(holder) && holder), [key]: inner }
}
