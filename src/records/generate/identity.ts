/** Starts a new record: gives it its id and, where the store has a schema, the fields of that schema. */
import { asText, type Fields, isFields, isText, own, put } from '../../values/json.ts'
import { library } from '../../values/lazy.ts'
import { isMatcher } from '../../values/matchers/define.ts'
import { seeded } from '../../values/random.ts'
import { render } from '../../values/template/compile.ts'
import { emptyRequest, type Scope } from '../../values/template/scope.ts'
import type { Model } from '../model/model.ts'
import type { Table } from '../table/table.ts'

/** What the generation of one record draws on. The same seed gives the same records. */
export interface Generation extends Pick<Scope, 'now' | 'idsOf'> {
  model: Model
  seed: number | string
  /** The record comes into being this moment, so a schema gives it no comments, likes or history. */
  isNew?: boolean
}

export interface Draft {
  /** The id, and the fields that were given. */
  given: Fields
  /** What the schema offers for the other fields. Most stores that are referred to need only their ids. */
  sample(): Fields
  /** The text from which the record's other fields take their seed. */
  turn: unknown
}

export const TRIES = 50

/** A value for a field. Another `turn` gives another. */
export function draw({ model, seed, now, idsOf }: Generation, name: string, turn: unknown): unknown {
  const field = model.fields.get(name)
  if (field?.example !== undefined && !field.nullable) return field.example
  const scope = { request: emptyRequest(), values: {}, seed: () => `${seed} ${model.name} ${turn}`, now, idsOf }
  return render(field?.generator ?? field?.type, scope, name)
}

function newId(table: Table, generation: Generation): [id: unknown, turn: unknown] {
  const { key, fields } = generation.model
  const template = fields.get(key)?.generator
  const kind: Fields = isMatcher(template) ? template : { $is: 'integer' }
  for (let tries = 0; ; tries++) {
    if (kind.$is === 'integer') table.next = Math.max(table.next, Math.min(Number(kind.gte ?? 1), 2 ** 52))
    const turn = table.next++
    const value =
      kind.$is === 'integer' ? turn : kind.$is === 'like' || tries > TRIES ? String(turn) : draw(generation, key, turn)
    const id = kind.$is === 'text' ? String(value).replace(/\s+/g, '-') : value
    if (id != null && !table.row(id)) return [id, value]
  }
}

function sampleOf(
  { model, seed, now, isNew }: Generation,
  given: Fields,
  index: number,
  schema = model.definition.schema,
): Fields {
  const { name, key } = model
  if (schema === undefined) return {}
  // A field that is known to be undefined is left out where it may be, which spares making what a view embeds.
  const computed = [...model.derived.keys(), ...model.relations.flatMap(({ as }) => as ?? [])]
  const known = { ...Object.fromEntries(computed.map((field) => [field, undefined])), ...given }
  const hints = { known, index, now: isNew ? now : undefined, name, seed }
  return library('schema').sample(schema, seeded(`${seed} ${name} ${own(given, key) ?? index}`), hints) as Fields
}

const keySchemas = new WeakMap<Model, Fields | undefined>()

/** The schema of a record with its id alone, where that follows from no other field. A reference needs no more. */
function keySchemaOf(model: Model): Fields | undefined {
  const { key, definition } = model
  const { properties, allOf, anyOf, oneOf, $ref, ...rest } = isFields(definition.schema)
    ? definition.schema
    : ({} as Fields)
  const id = /id$/i.test(key) && !(allOf ?? anyOf ?? oneOf ?? $ref) ? own(properties, key) : undefined
  if (!keySchemas.has(model))
    keySchemas.set(model, id ? { ...rest, properties: { [key]: id }, required: [key] } : undefined)
  return keySchemas.get(model)
}

/** The schema decides what an id is like. Whole numbers count up from its example. */
function draftFromSchema(table: Table, generation: Generation, given: Fields, index: number): Draft {
  const { key } = generation.model
  const keySchema = keySchemaOf(generation.model)
  for (let tries = 0; ; tries++) {
    let made: Fields | undefined
    const sample = (): Fields => (made ??= sampleOf(generation, given, index + tries))
    let id = own(keySchema ? sampleOf(generation, given, index + tries, keySchema) : sample(), key)
    if (Number.isInteger(id)) id = Math.max(Number(id) < 2 ** 52 ? Number(id) : 0, table.next)
    else if (id == null || typeof id === 'object') id = table.next++
    else if (tries > 3) id = isText(id) && tries < TRIES && !/^[\d-]/.test(id) ? `${id}-${table.next++}` : id
    if (tries > TRIES) id = isText(id) ? String(table.next++) : table.next++
    if (!table.row(id)) return { given: { [key]: id, ...given }, sample, turn: id }
    table.reserve(id)
  }
}

export function draft(table: Table, generation: Generation, fields: Fields): Draft {
  const { key, definition } = generation.model
  const { [key]: givenId, ...rest } = fields
  const index = table.size + table.removed.length
  const isKeyOfSchema = !generation.model.fields.get(key)?.generator || !Object.hasOwn(definition.fields, key)
  if (givenId == null && definition.schema !== undefined && isKeyOfSchema)
    return draftFromSchema(table, generation, rest, index)
  const [id, turn] = givenId == null ? newId(table, generation) : [givenId, givenId]
  const given = { [key]: id, ...rest }
  let made: Fields | undefined
  const sample = (): Fields => (made ??= sampleOf(generation, given, index))
  // The schema may read the "7" of a path as a number.
  for (const [name, value] of Object.entries(given))
    if (isText(value) && asText(own(sample(), name)) === value && name in sample()) put(given, name, sample()[name])
  return { given, sample, turn }
}
