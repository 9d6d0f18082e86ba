/** Describes a store for the panel: the types of its fields, and the agreements that use it. */
import type { FieldInfo, FieldType, StoreInfo } from '../../../../devtools-panel/records/host.ts'
import type { Catalogue } from '../../../catalogue/catalogue.ts'
import { recordsOf } from '../../../contract/graphql-stores.ts'
import type { Session } from '../../../mock/session.ts'
import type { Field } from '../../../records/model/field.ts'
import type { Derived, Model } from '../../../records/model/model.ts'
import { allPlaceholders } from '../../../records/query/inputs.ts'
import { misfitsOf } from '../../../records/store.ts'
import { hasWrites } from '../../../records/table/changes.ts'
import { type Fields, isNumber, isText, listOf, own } from '../../../values/json.ts'
import { alternativesOf } from '../../../values/schema/alternatives.ts'
import { keywordOf } from '../../../values/schema/shape.ts'
import { compile } from '../../../values/template/compile.ts'
import { tellingFirst } from './names.ts'

/** So many records are read for the fields that no contract declares. */
const SAMPLED = 200
const TYPES: Record<string, FieldType> = { string: 'text', integer: 'number', number: 'number', boolean: 'boolean' }

type Kind = Pick<FieldInfo, 'type' | 'isList' | 'choices'>

const typeOfValue = (value: unknown): FieldType =>
  isText(value) ? 'text' : isNumber(value) ? 'number' : typeof value === 'boolean' ? 'boolean' : 'json'

function kindOf(root: Fields, schema: unknown, isList = false): Kind {
  const shapes = alternativesOf(root, [schema]).filter(
    ({ types, values, nullable }) => !nullable || types.length || values?.some((value) => value !== null),
  )
  const [first] = shapes
  if (first && shapes.every(({ values }) => values)) {
    const choices = [...new Set(shapes.flatMap(({ values }) => values))].filter((value) => value !== null)
    return { type: typeOfValue(choices[0]), isList, choices }
  }
  const [type, other] = new Set(shapes.flatMap(({ types }) => types).map((name) => TYPES[name] ?? name))
  if (!first || !type || other || type === 'object') return { type: 'json', isList }
  if (type === 'array') return isList ? { type: 'json', isList } : kindOf(root, keywordOf(first, 'items'), true)
  const format = keywordOf(first, 'format')
  return {
    type: type === 'text' && (format === 'date' || format === 'date-time') ? format : (type as FieldType),
    isList,
  }
}

function storedField(
  model: Model,
  { name, schema: written, required, nullable, readOnly, inferred }: Field,
): FieldInfo {
  const schema = written ?? compile(model.typeOf(name)).describe({ values: {} })
  const relation = model.relations.find(({ field }) => field === name)
  return {
    name,
    ...kindOf(schema, schema),
    ...(relation && { target: relation.target.name, isList: relation.many }),
    optional: !required || (!!inferred && name !== model.key),
    nullable,
    readOnly,
    hidden: model.isHidden(name),
  }
}

/** A derived list shows as children, and a field that depends on the request has no one value. */
export const shownDerived = (model: Model): Derived[] =>
  [...model.derived.values()].filter(({ kind, where }) => kind !== 'list' && !allPlaceholders(where).length)

function fieldsOf(model: Model, records: Fields[]): FieldInfo[] {
  const plain = { isList: false, optional: true, nullable: false }
  const undeclared = [...new Set(records.flatMap(Object.keys))]
    .filter((name) => !model.fields.has(name) && !model.isComputed(name))
    .map((name) => {
      const value = records.map((record) => own(record, name)).find((one) => one != null)
      return { ...plain, name, type: typeOfValue(value), hidden: model.isHidden(name) }
    })
  const derived = shownDerived(model).map(({ name, kind }): FieldInfo => {
    return { ...plain, name, type: kind === 'exists' ? 'boolean' : kind === 'field' ? 'text' : 'number', derived: true }
  })
  const stored = [...model.fields.values()].map((field) => storedField(model, field))
  return tellingFirst([...stored, ...undeclared, ...derived], model.key, records[0])
}

function operationsOn(model: Model, { all, models }: Catalogue): StoreInfo['operations'] {
  return all.flatMap(({ id, action, auth, request: { graphql } }) => {
    const isOfSchema = graphql && recordsOf(graphql.endpoint)?.stores.some(({ name }) => name === model.name)
    const verbs = new Set<string>([
      ...listOf(action).flatMap(({ store, verb }) => (models.get(store) === model ? verb : [])),
      ...(isOfSchema ? ['GraphQL'] : []),
      ...(auth?.store === model.name && auth.need !== 'none' ? ['sign-in'] : []),
    ])
    return verbs.size ? { id, verbs: [...verbs] } : []
  })
}

export function describeStore({ stores, catalogue }: Session, name: string): StoreInfo {
  const model = stores.model(name)
  const { rows } = stores.table(model)
  const sampled = rows.length > SAMPLED ? [...rows.slice(0, SAMPLED / 2), ...rows.slice(-SAMPLED / 2)] : rows
  const records = sampled.map(({ record }) => record)
  return {
    name,
    key: model.key,
    size: rows.length,
    fields: fieldsOf(model, records),
    isChanged: listOf(stores.changesOf(name)).some(hasWrites),
    misfits: misfitsOf(stores, name).length,
    operations: operationsOn(model, catalogue),
  }
}
