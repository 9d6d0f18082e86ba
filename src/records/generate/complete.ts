/** Gives a record the fields that it lacks. */
import { asText, copy, type Fields, isFields, isText, own, put } from '../../values/json.ts'
import type { Field } from '../model/field.ts'
import type { Model } from '../model/model.ts'
import type { Table } from '../table/table.ts'
import { type Guard, harmlessValue } from './guards.ts'
import { type Draft, draw, type Generation, TRIES } from './identity.ts'

/**
 * Which fields are made up. A record that the contract `wrote` gets those that are declared, and a `generated` one
 * all. One that a client `sent` gets only those that it must have, and those that the store sets.
 */
export type Completion = 'wrote' | 'generated' | 'sent'

function isMadeUp({ required, nullable, inferred, readOnly }: Field, completion: Completion): boolean {
  if (completion === 'sent') return !!readOnly || (required && !nullable)
  return !inferred || (completion === 'generated' && required)
}

/** The unique keys in which another record of the table has the values of `record`. */
export function takenKeys(model: Model, table: Table, record: Fields): string[][] {
  const id = table.idOf(record)
  return model.definition.unique.filter((key) => {
    const values = key.map((name) => own(record, name))
    if (values.some((value) => value == null)) return false
    const texts = values.map(asText)
    const [first] = values
    const rows = table.find(key, Array.isArray(first) ? [asText(first[0]), ...texts.slice(1)] : texts)
    return rows.some((row) => table.idOf(row.record) !== id && asText(own(row.record, key[0] as string)) === texts[0])
  })
}

/** Draws the fields that were made up again, until no unique key is taken. */
function makeUnique(table: Table, generation: Generation, record: Fields, madeUp: string[], turn: unknown): void {
  const { model } = generation
  const clashing = (): string[] =>
    takenKeys(model, table, record).flatMap((key) => key.filter((name) => madeUp.includes(name)))
  for (let tries = 1, names = clashing(); names.length; tries++) {
    if (tries > TRIES) throw new Error(`The unique field "${names[0]}" of "${model.name}" has run out of values.`)
    for (const name of names) put(record, name, draw(generation, name, `${turn}~${tries}`))
    for (const name of tries > 5 ? clashing() : []) {
      const value = own(record, name)
      if (isText(value) && !model.fields.get(name)?.reference)
        put(record, name, value.replace(/(?=@)|$/, `${table.next}${tries}`))
    }
    names = clashing()
  }
}

export interface Completing {
  completion: Completion
  /** Values for the fields that were not given. */
  defaults?: Fields
  guards?: ReadonlyMap<string, Guard[]>
  /** Fields that get no value, though they were not given. */
  skipped?: (name: string) => boolean
}

export function complete(
  table: Table,
  generation: Generation,
  { given, sample: sampled, turn }: Draft,
  how: Completing,
): Fields {
  const { completion, defaults = {}, guards, skipped } = how
  const { model } = generation
  const record = { ...given }
  const sample = sampled()
  const madeUp: string[] = []
  for (const [name, value] of Object.entries(defaults)) if (own(record, name) === undefined) put(record, name, value)
  for (const field of model.fields.values()) {
    const { name } = field
    // The schema has added what an object that the contract wrote lacks.
    if (completion !== 'sent' && field.schema && isFields(own(record, name)) && isFields(own(sample, name)))
      put(record, name, { ...(sample[name] as Fields), ...(record[name] as Fields) })
    if (own(record, name) !== undefined) continue
    // A list of references that may be empty starts so.
    const mayBeEmpty = (): boolean =>
      field.required && !!field.reference?.many && !model.checkField(name, [], []).length
    let value = completion === 'sent' ? (mayBeEmpty() ? [] : field.default) : undefined
    if (value === undefined && isMadeUp(field, completion) && !skipped?.(name)) {
      value = field.generator === undefined ? own(sample, name) : draw(generation, name, turn)
      if (field.reference?.many && Array.isArray(value)) value = [...new Set(value)]
      const guarded = guards?.get(name)
      if (guarded) value = harmlessValue(generation, field, guarded, value)
      else madeUp.push(name)
    }
    const isNull = field.required ? field.nullable || !!field.reference : field.nullable && !field.generator
    if (value === undefined && completion === 'sent' && isNull) value = field.reference?.many ? [] : null
    if (value !== undefined) put(record, name, value)
  }
  // A schema's example may have fields that the schema does not declare.
  for (const [name, value] of completion === 'sent' ? [] : Object.entries(sample))
    if (!model.fields.has(name) && !model.isComputed(name) && own(record, name) === undefined) put(record, name, value)
  makeUnique(table, generation, record, madeUp, turn)
  return copy(record)
}
