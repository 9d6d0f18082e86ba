/** Which types of a schema are records, and what their fields hold. */

import {
  type GraphQLNamedType,
  type GraphQLObjectType,
  getNamedType,
  getNullableType,
  isCompositeType,
  isLeafType,
  isListType,
  isObjectType,
} from 'graphql'
import pluralize from 'pluralize'
import { Recent } from '../../recent.ts'
import { type PagingRole, pagingRole } from '../../schema/paging-names.ts'
import type { FieldDefinition } from '../selection.ts'

/** Tells the compiler that a value which fails a test may still be an object type, or a field. */
type Narrowed = { readonly narrowed: true }

export type Role = PagingRole | 'last' | 'before'

export const roleOf = (name: string): Role | undefined =>
  name === 'last' || name === 'before' ? name : pagingRole(name)

export const isList = ({ type }: FieldDefinition): boolean => isListType(getNullableType(type))

export const isPlainField = (field: FieldDefinition | undefined): field is FieldDefinition & Narrowed =>
  !!field && !isList(field) && isLeafType(getNamedType(field.type))

export const fieldsOf = (type: GraphQLObjectType): FieldDefinition[] => Object.values(type.getFields())

/** A payload, a connection or an edge may have an id too, and is still no record. */
const WRAPPER = /(Payload|Connection|Edge)$|^(Query|Mutation|Subscription)(Root)?$/

export function keyFieldOf(type: unknown): FieldDefinition | undefined {
  if (!isObjectType(type) || WRAPPER.test(type.name)) return undefined
  const { id, _id: mongo } = type.getFields()
  return [id, mongo].find(isPlainField)
}

export const isRecordType = (type: unknown): type is GraphQLObjectType & Narrowed => !!keyFieldOf(type)

const storeNames = new WeakMap<object, string>()

/** `blogPosts` for `BlogPost`, and `urlRules` for `URLRule`. */
export function storeOf(type: GraphQLNamedType): string {
  const first = (capitals: string): string => capitals.toLowerCase()
  if (!storeNames.has(type)) storeNames.set(type, pluralize(type.name.replace(/^[A-Z]+(?![a-z])|^[A-Z]/, first)))
  return storeNames.get(type) as string
}

const singulars = new Recent<string, string>(10_000)

export const singular = (name: string): string => singulars.get(name) ?? singulars.set(name, pluralize.singular(name))

const ROWS = /^(edges|nodes|items|results?|data|content|records|rows|list|entries|hits)$/

/** For a connection, or a page such as `{ items, total }`: the fields that hold its rows. */
export function rowFieldsOf(field: FieldDefinition): FieldDefinition[] {
  const type = getNamedType(field.type)
  if (!isObjectType(type) || isList(field) || isRecordType(type)) return []
  const lists = fieldsOf(type).filter((one) => isList(one) && isCompositeType(getNamedType(one.type)))
  const usual = lists.filter(({ name }) => ROWS.test(name))
  const isPaged =
    field.args.some(({ name }) => roleOf(name) || /^pag(e|ing|ination)/.test(name)) || /Connection$/.test(type.name)
  const isCounted = lists.length === 1 && fieldsOf(type).some(({ name }) => /^(total|count$)|Count$/.test(name))
  return usual.length || !(isPaged || isCounted) ? usual : lists.slice(0, 1)
}

/** The field by which an edge holds its row. */
export const nodeOf = (edge: unknown): FieldDefinition | undefined =>
  isObjectType(edge) && !isRecordType(edge) ? edge.getFields().node : undefined

/** The type of the rows of a list or a connection. Undefined for a field that holds one value. */
export function rowTypeOf(field: FieldDefinition): GraphQLNamedType | undefined {
  const holder = isList(field) ? field : rowFieldsOf(field)[0]
  const item = holder && getNamedType(holder.type)
  return holder === field ? item : (getNamedType(nodeOf(item)?.type) ?? item)
}
