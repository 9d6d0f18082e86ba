/** Writes what a person has entered in the panel, after the checks that a request's fields get. */
import type { Problem, Written } from '../../../../devtools-panel/records/host.ts'
import type { Model } from '../../../records/model/model.ts'
import { checkFields } from '../../../records/store.ts'
import type { Stores } from '../../../records/stores.ts'
import { withFieldsOf } from '../../../records/table/changes.ts'
import { Taken } from '../../../records/writes.ts'
import { type Difference, showDifference } from '../../../values/difference.ts'
import { type Fields, listOf, mapFields, own } from '../../../values/json.ts'

export function problemOf(difference: Difference, model: Model): Problem {
  const { field: path } = difference
  const field = model.fields.has(path) ? path : path.split(/[.[]/, 1)[0]
  return { field, message: showDifference({ ...difference, field: path || 'The record' }) }
}

class Refused extends Error {
  readonly problems: Problem[]

  constructor(problems: Problem[]) {
    super()
    this.problems = problems
  }
}

function refuse(problems: Problem[]): void {
  if (problems.length) throw new Refused(problems)
}

/** A reference holds its record's key as it is, even if it was typed as text. */
function withKeys(stores: Stores, model: Model, fields: Fields): Fields {
  return mapFields(fields, (value, name) => {
    const target = model.relations.find(({ field }) => field === name)?.target
    const keyOf = (id: unknown): unknown => (target && stores.table(target).get(id)?.[target.key]) ?? id
    return target && Array.isArray(value) ? value.map(keyOf) : keyOf(value)
  })
}

function unwritable(model: Model, names: string[], isNew: boolean): Problem[] {
  return names.flatMap((field) => {
    if (model.isComputed(field))
      return { field, message: `${field}: it follows from other records, and is not stored.` }
    const message = `The ${field} of a record cannot change. Add another record instead.`
    return field === model.key && !isNew ? { field, message } : []
  })
}

function save(stores: Stores, model: Model, before: Fields | undefined, fields: Fields): Fields {
  const names = Object.keys(fields)
  refuse(unwritable(model, names, !before))
  refuse(checkFields(stores, model.name, fields).map((one) => problemOf(one, model)))
  const skipped = (name: string): boolean => names.includes(name)
  const record = before
    ? stores.replace(model, withFieldsOf(before, fields, names), names)
    : stores.insert(model, withFieldsOf({}, fields, names), { completion: 'generated', origin: 'created', skipped })
  const already = listOf(before && model.checkTogether(before, [])).map(showDifference)
  const broken = model.checkTogether(record, []).filter((one) => !already.includes(showDifference(one)))
  refuse(broken.map((one) => problemOf(one, model)))
  return record
}

export function write(stores: Stores, model: Model, id: string | undefined, fields: Fields): Written {
  const before = id === undefined ? undefined : stores.table(model).get(id)
  if (id !== undefined && !before) return { problems: [{ message: 'This record has been removed.' }] }
  try {
    const record = stores.transaction(() => save(stores, model, before, withKeys(stores, model, fields)))
    return { id: String(own(record, model.key)), problems: [] }
  } catch (error) {
    if (error instanceof Refused) return { problems: error.problems }
    if (error instanceof Taken) return { problems: [{ field: error.fields[0], message: error.message }] }
    throw error
  }
}
