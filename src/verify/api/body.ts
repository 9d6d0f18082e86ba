/** The fields that an operation's request may have in its body. */
import { exampleRequest } from '../../examples/request.ts'
import type { Model } from '../../records/model/model.ts'
import { SchemaPlace } from '../../surface/schema-place.ts'
import { type FieldPath, type Fields, isFields, listOf, own, walk } from '../../values/json.ts'
import { isMatcher } from '../../values/matchers/define.ts'
import { lonePlaceholder } from '../../values/template/placeholder.ts'
import type { Api } from './api.ts'
import { isIdName, squashed } from './names.ts'
import type { Operation } from './operation.ts'
import { type Place, placeOf, valueAt } from './places.ts'

export interface BodyField {
  path: FieldPath
  name: string
  schema: SchemaPlace
  /** The path of the innermost optional field that this one is or lies in. A required field has none. */
  optionalAt?: FieldPath
  /** An object or a list whose own fields follow. */
  isHolder: boolean
  /** Where the record keeps the value. */
  stored?: FieldPath
  /** The template from which the store generates it. */
  generator?: unknown
  /** The kind of record whose key it holds. Inside a whole record that is sent for a reference, each field has that kind. */
  target?: Model
  /** The field of that record which it repeats, where that is not the key. */
  repeats?: string
  /** The name that the request's pattern binds here. */
  placeholder?: string
  /** What the contract or the description gives as its example. */
  example?: unknown
}

export interface Body {
  fields: BodyField[]
  /** What the request's pattern asks for, whatever else is sent. */
  fixed?: unknown
}

const DEEPEST = 5

export const startsWith = (path: FieldPath, start: FieldPath): boolean => start.every((key, at) => path[at] === key)

function fieldsAt(schema: SchemaPlace, path: FieldPath, optionalAt?: FieldPath): BodyField[] {
  const name = String(path.findLast((key) => typeof key === 'string') ?? '')
  const { properties, required } = schema.shape
  const holdsRecords = schema.type === 'array' && schema.at(0).shape.properties.size > 0
  const isHolder = (properties.size > 0 || holdsRecords) && path.length < DEEPEST
  const field = { path, name, schema, optionalAt, isHolder }
  if (!isHolder) return [field]
  if (holdsRecords) return [field, ...fieldsAt(schema.at(0), [...path, 0], optionalAt)]
  const inner = [...properties.keys()].flatMap((key) => {
    const place = schema.at(key)
    const isTooDeep = path.length > 1 && place.type === 'object' && !required.has(key)
    if (place.keyword('readOnly') || isTooDeep) return []
    return fieldsAt(place, [...path, key], required.has(key) ? optionalAt : [...path, key])
  })
  return [field, ...inner]
}

/** By the name of each field of the record, where the body has its value. */
function storedInputs({ agreement, step, model, effect }: Operation, described: BodyField[]): [string, Place][] {
  const named = (written: unknown): [string, Place][] =>
    listOf(written as Fields[])
      .flatMap(Object.entries)
      .flatMap(([field, value]) => {
        const place = placeOf(value, agreement)
        return place?.part === 'body' ? [[field, place] as [string, Place]] : []
      })
  if (effect === 'sign-in') return named([step?.where, step?.set, step?.allow].flat().filter(isFields))
  if (step && step.verb !== 'create' && step.verb !== 'update') return []
  if (isFields(step?.from)) return named([step.from, step.set].filter(isFields))
  const start = placeOf(step?.from ?? '{:body}', agreement)
  if (start?.part !== 'body') return named(step?.set)
  const own = [...(model?.fields.values() ?? [])].filter(({ name, readOnly }) => !readOnly && name !== model?.key)
  const sent = described.filter(({ path }) => path.length === start.path.length + 1 && startsWith(path, start.path))
  const names = described.length ? sent.map(({ name }) => name) : own.map(({ name }) => name)
  const free = names.filter((name) => !Object.hasOwn(step?.set ?? {}, name))
  return [
    ...named(step?.set),
    ...free.map((name): [string, Place] => [name, { part: 'body', path: [...start.path, name] }]),
  ]
}

/** Without a schema, the store's fields say what the request may have. */
function fieldsOfStore({ step, model, effect, method }: Operation, places: [string, Place][]): BodyField[] {
  const isWhole = effect !== 'change' || !!step?.replace || method === 'PUT'
  return places.flatMap(([name, { path }]) => {
    const field = model?.fields.get(name)
    const hasDefault = own(model?.definition.defaults, name) !== undefined || field?.default !== undefined
    const isRequired = effect === 'sign-in' || (isWhole && (field?.required ?? true) && !hasDefault)
    return fieldsAt(
      field?.schema ? SchemaPlace.of(field.schema) : SchemaPlace.ofTemplate(model?.typeOf(name) ?? ''),
      path,
      isRequired ? undefined : path,
    )
  })
}

function targetOf(field: BodyField, { model }: Operation, api: Api): Model | undefined {
  const [stored] = field.stored ?? []
  const relation = stored === undefined ? undefined : model?.relation(String(stored))
  const isNested = !!model?.definition.nested?.includes(String(stored)) && field.stored?.length !== 1
  if (relation && !field.isHolder && !isNested) return relation.target
  // A contract's own field that is no `ref` says by its type what it holds.
  if (field.isHolder || field.generator !== undefined) return undefined
  const holder = field.path.findLast((key) => typeof key === 'string' && key !== field.name)
  const isNumbers = (field.schema.type === 'array' ? field.schema.at(0) : field.schema).type === 'integer'
  if (squashed(field.name) === 'id')
    return holder === undefined || stored === field.name ? undefined : api.modelNamed(String(holder))
  const named = isIdName(field.name) || isNumbers ? api.modelNamed(field.name) : undefined
  return named === model && !isIdName(field.name) ? undefined : named
}

export function bodyOf(operation: Operation, api: Api): Body {
  const { agreement, model } = operation
  const { schema, body: pattern, values, graphql } = agreement.request
  if (graphql || (operation.effect === 'read' && operation.method !== 'POST')) return { fields: [] }
  const described = schema === undefined ? [] : fieldsAt(SchemaPlace.of(schema), [])
  const places = storedInputs(operation, described)
  let fields = described.length || agreement.imported ? described : fieldsOfStore(operation, places)
  // A file or a text goes as the agreement's example has it.
  if (!fields.length || (described.length && !described[0]?.isHolder)) return { fields: [] }

  const example = exampleRequest(agreement, { origin: 'http://host' }).body?.value
  const hasExample = (name: string): boolean => own(values, name) !== undefined && !isMatcher(own(values, name))
  const whole = lonePlaceholder(pattern)?.names[0]
  // Without its envelope, such as `{ article }`, a request writes nothing, even where the schema lets it go.
  const envelope = placeOf(operation.step?.from, agreement)?.path
  for (const field of fields) {
    if (envelope && field.optionalAt && startsWith(envelope, field.optionalAt)) field.optionalAt = undefined
    const [name, { path = [] } = {}] = places.find(([, place]) => startsWith(field.path, place.path)) ?? []
    if (name !== undefined) field.stored = [name, ...field.path.slice(path.length)]
    if (field.stored?.length === 1) field.generator = model?.fields.get(name as string)?.generator
    field.placeholder = lonePlaceholder(valueAt(pattern, field.path))?.names[0]
    if (field.placeholder && field.path.length) field.optionalAt = undefined
    if (hasExample(field.placeholder ?? whole ?? '') || own(schema, 'examples') || own(schema, 'example'))
      field.example = valueAt(example, field.path)
    field.target = targetOf(field, operation, api)
    const isInside = !!field.stored && field.stored.length > 1 && !!model?.relation(String(field.stored[0]))
    if (isInside && field.name !== field.target?.key) field.repeats = field.name
  }
  if (!isFields(pattern) || isMatcher(pattern)) return { fields }
  walk(pattern, (value, path) => {
    const isLiteral = typeof value !== 'object' && !lonePlaceholder(value)
    if (isLiteral) fields = fields.filter((field) => field.isHolder || !startsWith(path, field.path))
  })
  const alone = { ...agreement, request: { ...agreement.request, schema: undefined } }
  return { fields, fixed: exampleRequest(alone, { origin: 'http://host' }).body?.value }
}
