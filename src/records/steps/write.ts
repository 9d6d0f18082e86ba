/** The steps `create` and `update`. */

import { differs, showDifference } from '../../values/difference.ts'
import { type Fields, own } from '../../values/json.ts'
import { Failure } from '../failure.ts'
import type { Model } from '../model/model.ts'
import { allPlaceholders, isFromClient } from '../query/inputs.ts'
import { withFieldsOf } from '../table/changes.ts'
import { Taken } from '../writes.ts'
import type { Context } from './context.ts'
import { type Save, saveChildren, saveReferred } from './nested.ts'
import { fieldsToWrite, sourceOf } from './sent.ts'
import type { Step } from './step.ts'

/** Runs a write, and holds its record against the rules that no single field has. */
function written(step: Step, model: Model, write: () => Fields, before?: Fields): Fields {
  const source = sourceOf(step)
  try {
    const record = write()
    const already = before ? model.checkTogether(before, [source]).map(showDifference) : []
    const wrong = model.checkTogether(record, [source]).filter((one) => !already.includes(showDifference(one)))
    if (wrong.length) throw new Failure('invalid', wrong)
    return record
  } catch (error) {
    if (!(error instanceof Taken)) throw error
    const expected = (name: string): string => `${name === model.key ? 'an id' : 'a value'} that is not taken`
    const taken = error.fields.flatMap((name) => differs([source, name], expected(name), own(error.record, name)))
    throw new Failure('conflict', taken)
  }
}

function insert(step: Step, model: Model, context: Context, fixed: Fields): Fields {
  const { stores, query } = context
  const { loose, defaults } = model.definition
  // A blank form sends an id of 0 or none, and a generated client its example.
  const isNoId = (name: string, id: unknown): boolean =>
    name === model.key && (!id || id === '0' || (!!loose && !!query.table(model).row(id)))
  const isIgnored = (name: string, value: unknown): boolean => Object.hasOwn(fixed, name) || isNoId(name, value)
  const fields = { ...fieldsToWrite(step, model, context, isIgnored), ...fixed }
  // A value that the backend was to decide, such as the signed-in user's id, is never made up.
  const decided = { ...defaults, ...step.set }
  const skipped = (name: string): boolean =>
    allPlaceholders(own(decided, name)).length > 0 && !isFromClient(own(decided, name), query.inputs)
  const { scope } = query.inputs
  return written(step, model, () =>
    stores.insert(model, fields, { completion: 'sent', origin: 'created', scope, skipped }),
  )
}

/** What is left of a record that is replaced: what the client cannot see or set, and what a record must have. */
function remainder(model: Model, record: Fields): Fields {
  const kept = Object.keys(record).flatMap((name) => {
    const field = model.fields.get(name)
    if (name === model.key || model.isHidden(name) || field?.readOnly) return [[name, record[name]]]
    return field?.required ? [[name, field.nullable ? null : record[name]]] : []
  })
  return Object.fromEntries(kept)
}

function change(step: Step, model: Model, record: Fields, context: Context, fixed: Fields): Fields {
  const isIgnored = (name: string): boolean => name === model.key || Object.hasOwn(fixed, name)
  const fields = { ...fieldsToWrite(step, model, context, isIgnored, record), ...fixed }
  const base = step.replace && context.format !== 'json-patch' ? remainder(model, record) : record
  const changed = { ...withFieldsOf(base, fields, Object.keys(fields)), [model.key]: record[model.key] }
  return written(step, model, () => context.stores.replace(model, changed), record)
}

const saver = (context: Context): Save =>
  function save(step, model, before, given) {
    const fixed = { ...saveReferred(step, model, context, save), ...given }
    const record = before ? change(step, model, before, context, fixed) : insert(step, model, context, fixed)
    saveChildren(step, model, record, context, save)
    return record
  }

export const create = (step: Step, model: Model, context: Context): Fields => saver(context)(step, model, undefined, {})

export const update = (step: Step, model: Model, record: Fields, context: Context): Fields =>
  saver(context)(step, model, record, {})
