/** What an action and a sign-in bind, as templates. With them an answer has a shape before any request comes. */
import { type AgreementModel, type OverlayModel, usesStore } from '../contract/model.ts'
import type { Model } from '../records/model/model.ts'
import type { Models } from '../records/model/models.ts'
import { ANYTHING, typeOfPath, viewOf } from '../records/model/view.ts'
import { isPlural, type Step } from '../records/steps/step.ts'
import { type Fields, isFields, mapFields, own } from '../values/json.ts'
import { isMatcher } from '../values/matchers/define.ts'
import { lonePlaceholder, lookUp, stepsOf } from '../values/template/placeholder.ts'

const COUNT = { $is: 'integer', gte: 0 }
const TEXT = { $is: 'like', of: 'text' }
const orNull = (template: unknown): unknown => ({ $is: 'anyOf', values: [template, null] })
const PAGING = { total: COUNT, page: COUNT, pages: COUNT, limit: COUNT, offset: COUNT, next: orNull(TEXT) }

/** The agreement with the models of its catalogue. One that uses no store comes back as it is. */
export function linked(agreement: AgreementModel, models: Models): AgreementModel {
  return usesStore(agreement) ? { ...agreement, models } : agreement
}

/** A name that stands for a record, or for a list of records. */
export interface BoundRecord {
  model?: Model
  /** The step that binds it. The user has none. */
  step?: Step
  /** Whether it may be null, because nobody is signed in or its step did nothing. */
  mayLack: boolean
}

/** The names that stand for records once the first `count` steps have run. */
export function boundRecords(
  { action = [], auth, models }: AgreementModel,
  count = action.length,
): Map<string, BoundRecord> {
  const bound = new Map<string, BoundRecord>()
  if (auth) bound.set('user', { model: models?.get(auth.store), mayLack: auth.need !== 'required' })
  for (const [at, step] of action.slice(0, count).entries()) {
    const main = action.slice(at).find(({ isParent }) => !isParent) as Step
    const record = { model: models?.get(step.store), step, mayLack: main.if !== undefined || !!main.optional }
    if (step.as) bound.set(step.as, record)
    if (step.isParent) continue
    const name = isPlural(step) ? 'records' : 'record'
    const before = record.mayLack ? bound.get(name) : undefined
    // Where the step does nothing, the name keeps the record of an earlier one.
    if (!before) bound.set(name, record)
    else bound.set(name, before.model === record.model ? before : { step, mayLack: before.mayLack })
  }
  return bound
}

function shapeOf({ model, step, mayLack }: BoundRecord): unknown {
  if (!model) return ANYTHING
  if (step?.distinct) {
    const type = typeOfPath(model, step.distinct)
    const value = own(type, '$is') === 'optional' ? own(type, 'of') : type
    return { $is: 'list', of: own(value, '$is') === 'list' ? own(value, 'of') : value }
  }
  const { shape } = viewOf(model, { only: step?.only, omit: step?.omit })
  return step && isPlural(step) ? { $is: 'list', of: shape } : mayLack ? orNull(shape) : shape
}

/** The names that an action binds beside its records. */
export function otherBindings({ action = [] }: AgreementModel): Fields {
  const has = (test: (step: Step) => unknown): boolean => action.some(test)
  return {
    token: TEXT,
    ...(has(({ verb }) => verb === 'create') && { location: TEXT }),
    ...(has(({ all }) => all) && { total: COUNT }),
    ...(has(({ verb }) => verb === 'list') && PAGING),
  }
}

const known = new WeakMap<AgreementModel, Fields>()

/** A template of each value that the agreement's action and sign-in bind. Undefined for one that uses no store. */
export function bindingsOf(agreement: AgreementModel): Fields | undefined {
  if (!agreement.models) return undefined
  if (!known.has(agreement)) {
    const records = [...boundRecords(agreement)].map(([name, record]) => [name, shapeOf(record)])
    const nobody = agreement.auth?.need === 'none' && { user: null }
    known.set(agreement, { ...otherBindings(agreement), ...Object.fromEntries(records), ...nobody })
  }
  return known.get(agreement)
}

function expand(written: unknown, bindings: Fields): unknown {
  if (Array.isArray(written)) return written.map((item) => expand(item, bindings))
  if (isFields(written) && !ArrayBuffer.isView(written) && !('toJSON' in written))
    return mapFields(written, (item) => expand(item, bindings))
  const placeholder = lonePlaceholder(written)
  if (!placeholder || placeholder.operation) return written
  const name = placeholder.names[0] as string
  const root = bindings[stepsOf(name)[0] as string]
  const shape = isMatcher(root) && name.includes('.') ? undefined : lookUp(bindings, name)
  return shape === undefined ? written : shape
}

const shapes = new WeakMap<AgreementModel, unknown>()

/** The body of the response or of an overlay, with the template of each binding in its placeholder's place. */
export function bodyShape(agreement: AgreementModel, { body }: OverlayModel = agreement.response): unknown {
  const bindings = body === undefined ? undefined : bindingsOf(agreement)
  if (!bindings) return body
  if (body !== agreement.response.body) return expand(body, bindings)
  if (!shapes.has(agreement)) shapes.set(agreement, expand(body, bindings))
  return shapes.get(agreement)
}

/** Whether the answer is made from its schema, which picks from the records what it declares. */
export const isFilledFromRecords = ({ response }: AgreementModel): boolean =>
  response.schema !== undefined && response.body === undefined
