/** The fields that a write is to set: those that the client sent and those that the step sets, checked against the model. */
import { type Difference, differs } from '../../values/difference.ts'
import { asText, type Fields, isFields, listOf, mapFields, own, put } from '../../values/json.ts'
import { library } from '../../values/lazy.ts'
import { seeded } from '../../values/random.ts'
import { lonePlaceholder } from '../../values/template/placeholder.ts'
import { Failure } from '../failure.ts'
import type { Model } from '../model/model.ts'
import { given } from '../query/inputs.ts'
import type { Context } from './context.ts'
import { findOrGenerate } from './generate.ts'
import { jsonPatchChanges, mergeChanges } from './patch.ts'
import type { Step } from './step.ts'

/** Where the request has the record's fields, for messages. */
export const sourceOf = ({ from }: Step): string => lonePlaceholder(from)?.names[0] ?? 'body'

/** A client may send a reference as an id or as the record, and under its field or the name that embeds it. */
function withIds(model: Model, sent: Fields): Fields {
  const fields = { ...sent }
  const key = model.keyIn(sent)
  if (key !== undefined) put(fields, model.key, key)
  for (const { field, as, target, many } of model.relations) {
    const isEmbedded = own(sent, field) === undefined && as !== undefined
    const value = own(sent, isEmbedded ? as : field)
    const ids = [value].flat().map((one) => (isFields(one) ? target.keyIn(one) : one))
    const namesRecords = value !== undefined && !ids.includes(undefined)
    if (value === '') put(fields, field, many ? [] : model.fields.get(field)?.nullable ? null : undefined)
    else if (namesRecords) put(fields, field, Array.isArray(value) || (many && value !== null) ? ids : ids[0])
    // What an answer embeds may lack the key, and the client sends it back.
    else if (as === field && value !== undefined) delete fields[field]
  }
  return fields
}

/** Undefined stands for a field that goes. */
function readBody(step: Step, model: Model, { query, format }: Context, before?: Fields): Fields {
  const { scope } = query.inputs
  const body = step.from === undefined ? scope.values.body : given(step.from, scope)
  const sent = body === undefined && step.from === undefined ? {} : body
  // Many APIs take a JSON Patch as plain JSON, and a list can mean nothing else to an update.
  const isOperations = Array.isArray(sent) && sent.every((one) => own(one, 'op') !== undefined)
  const isPatch = (format === 'json-patch' || (isOperations && model.definition.loose)) && !isFields(step.from)
  if (before && isPatch && !isFields(sent)) return jsonPatchChanges(model, before, sent)
  if (!isFields(sent))
    throw new Failure('invalid', differs([sourceOf(step)], 'an object, sent as JSON or as a form', sent))
  const fields = withIds(
    model,
    format === 'form' ? mapFields(sent, (value, name) => model.fromText(name, value)) : sent,
  )
  const merges = before && !step.replace && (step.merge || format === 'merge-patch')
  return merges ? mergeChanges(model, before, fields, format === 'merge-patch') : fields
}

const LEFT_OUT = Symbol('left out')

/** What a loose store makes of a value that its field does not accept. */
function mended(model: Model, name: string, value: unknown): unknown {
  const field = model.fields.get(name)
  if (value === null && !field?.required) return undefined
  const near = field?.schema
    ? library('schema').sample(field.schema, seeded(name), { known: value })
    : model.fromText(name, value)
  const isSame = typeof value === 'object' ? !!value && typeof near === 'object' : asText(near) === asText(value)
  return isSame && !model.checkField(name, near, []).length ? near : LEFT_OUT
}

function checked(model: Model, fields: Fields, source: string): Fields {
  const wrong: Difference[] = []
  const kept = Object.entries(fields).flatMap(([name, value]) => {
    const differences = model.checkField(name, value, [source])
    if (differences.length && !model.definition.loose) wrong.push(...differences)
    const result = differences.length && model.definition.loose ? mended(model, name, value) : value
    return result === LEFT_OUT ? [] : [[name, result]]
  })
  if (wrong.length) throw new Failure('invalid', wrong)
  return Object.fromEntries(kept)
}

/** Each reference must name a record. It then holds that record's key as it is, even if it came as text. */
function resolveReferences(step: Step, model: Model, fields: Fields, context: Context, before: Fields = {}): void {
  for (const { field, target } of model.relations) {
    const ids = own(fields, field)
    const keys = listOf(ids).map((id) => {
      const found = step.generate ? findOrGenerate(target, id, context) : context.query.table(target).get(id)
      const key = found?.[target.key] ?? listOf(own(before, field)).find((kept) => kept === id)
      if (key !== undefined) return key
      throw new Failure('invalid', differs([sourceOf(step), field], `the id of a record of ${target.name}`, id))
    })
    if (ids != null) put(fields, field, Array.isArray(ids) ? keys : keys[0])
  }
}

/** The lists of `before` with what the step adds and drops. An item that is there already is not added again. */
function changedLists({ add = {}, drop = {} }: Step, model: Model, { query }: Context, before: Fields): Fields {
  const [added, dropped] = [add, drop].map((written) => withIds(model, given(written, query.inputs.scope) as Fields))
  return mapFields({ ...add, ...drop }, (_, name) => {
    const gone = listOf(own(dropped, name)).map(asText)
    const items = new Map(
      [...listOf(own(added, name)), ...listOf(own(before, name))].map((item) => [asText(item), item]),
    )
    const order = new Set([...listOf(own(before, name)), ...listOf(own(added, name))].map(asText))
    return [...order].filter((text) => !gone.includes(text)).map((text) => items.get(text))
  })
}

/** `isIgnored` names more fields that the client cannot set. */
export function fieldsToWrite(
  step: Step,
  model: Model,
  context: Context,
  isIgnored: (name: string, value: unknown) => boolean,
  before?: Fields,
): Fields {
  const { inputs } = context.query
  const { set = {} } = step
  const isClients = ([name, value]: [string, unknown]): boolean =>
    !Object.hasOwn(set, name) && !model.isComputed(name) && !model.fields.get(name)?.readOnly && !isIgnored(name, value)
  const sent = Object.entries(readBody(step, model, context, before)).filter(isClients)
  const decided = withIds(
    model,
    mapFields(given(set, inputs.scope, 'set') as Fields, (value, name) => model.fromText(name, value)),
  )
  // What the step only passes on from the body is as much the client's as the rest.
  const isPassedOn = (name: string): boolean => /^\{:body[.}]/.test(lonePlaceholder(own(set, name))?.text ?? '')
  const passedOn = Object.entries(decided).filter(([name]) => isPassedOn(name))
  const backends = Object.entries(decided).filter(([name]) => !isPassedOn(name))
  const fields = {
    ...checked(model, Object.fromEntries([...sent, ...passedOn]), sourceOf(step)),
    ...Object.fromEntries(backends),
    ...(before && changedLists(step, model, context, before)),
  }
  resolveReferences(step, model, fields, context, before)
  return fields
}
