/** Turns the `db.json` of json-server into resources, and each object in it into a single record. */
import { escapePath } from '../contract/path-syntax.ts'
import { parentKey } from '../contract/singular.ts'
import { type Fields, isFields, listOf, own, show } from '../values/json.ts'
import type { Conversion } from './conversion.ts'
import { filled } from './foreign.ts'

const isCollection = (value: unknown): value is Fields[] => Array.isArray(value) && value.every(isFields)

const partsOf = (database: Fields): [string, unknown][] =>
  Object.entries(database).filter(([name]) => name !== '$schema')

/** Any object of lists could be one, so it must be `isNamed` as a database, or have a list of records with ids. */
export function isJsonServer(value: unknown, isNamed: boolean): value is Fields {
  const parts = isFields(value) ? partsOf(value).map(([, part]) => part) : []
  const hasIds = (part: unknown): boolean => isCollection(part) && own(part[0], 'id') !== undefined
  return isNamed
    ? parts.some((part) => isCollection(part) || isFields(part))
    : parts.some(hasIds) && parts.every((part) => typeof part === 'object')
}

const bare = (name: string): string => name.replaceAll('_', '').toLowerCase()

interface Reference {
  field: string
  to: string
  many: boolean
  template: Fields
}

/** A field such as `postId`, `post_id` or `tagIds` refers to the collection of that name. */
function referencesIn(records: Fields[], collections: Map<string, Fields[]>, conversion: Conversion): Reference[] {
  return [...new Set(records.flatMap(Object.keys))].flatMap((field) => {
    const values = records.map((record) => own(record, field))
    const many = /ids$/i.test(field)
    const to = [...collections.keys()].find((name) => bare(parentKey(name)) === bare(many ? field.slice(0, -1) : field))
    if (!to || values.some((value) => value != null && Array.isArray(value) !== many)) return []
    const ids = new Set(collections.get(to)?.map(({ id }) => String(id)))
    const lost = records.find((record) => listOf(own(record, field)).some((id) => !ids.has(String(id))))
    if (lost) {
      const why = `"${to}" has no record for the ${field} ${show(lost[field])}`
      conversion.note(lost, field, `${why}, so "${field}" is a plain field, and no reference.`)
      return []
    }
    // json-server removes a record's children with it.
    const ref = { $is: 'ref', to, onRemove: 'cascade' }
    const value = many ? { $is: 'list', of: ref } : ref
    const nullable = values.includes(null) ? { $is: 'anyOf', values: [value, null] } : value
    return { field, to, many, template: values.includes(undefined) ? { $is: 'optional', of: nullable } : nullable }
  })
}

/** The routes below a parent, such as `/posts/1/comments`. */
function nestedRoutes(name: string, { field, to }: Reference): Fields[] {
  const path = `/${escapePath(to)}/:id/${escapePath(name)}`
  const parent = (): Fields => ({ read: to, where: { id: '{:params.id}' } })
  const link = (): Fields => ({ [field]: '{:parent.id}' })
  return [
    { request: { path }, action: { list: name, parent: parent(), where: link(), filter: '{:query}' } },
    {
      request: { method: 'POST', path },
      action: { create: name, parent: parent(), set: link() },
      response: { status: 201 },
    },
  ]
}

function singleRecord(name: string, record: Fields): Fields[] {
  const path = `/${escapePath(name)}`
  return [
    { store: { name, hidden: 'id' in record ? undefined : ['id'], records: [record] } },
    { request: { path }, action: { read: name, where: {} } },
    { request: { method: 'PUT', path }, action: { update: name, where: {}, replace: true } },
    { request: { method: 'PATCH', path }, action: { update: name, where: {} } },
  ]
}

/** Each collection and each object gives one file. */
export function convertJsonServer(database: Fields, conversion: Conversion): void {
  const parts = partsOf(database).filter(([name, part]) => {
    const isUsable = /^[^/\s]+$/.test(name) && (isCollection(part) || isFields(part))
    if (!isUsable)
      conversion.note(
        database,
        name,
        `"${name}" is left out. Only an object or a list of objects, with no space or slash in its name, gives a route.`,
      )
    return isUsable
  })
  const collections = new Map(parts.filter((part): part is [string, Fields[]] => isCollection(part[1])))
  for (const [name, part] of parts) {
    const references = isCollection(part) ? referencesIn(part, collections, conversion) : []
    const fields = filled(Object.fromEntries(references.map(({ field, template }) => [field, template])))
    const toParents = new Map(references.filter(({ many }) => !many).map((one) => [one.to, one]))
    const entries = isCollection(part)
      ? [
          { resource: { name, fields, records: filled(part) } },
          ...[...toParents.values()].flatMap((one) => nestedRoutes(name, one)),
        ]
      : singleRecord(name, part as Fields)
    if (entries.every((entry) => conversion.accepts(entry, part)))
      conversion.writeContracts(conversion.reserve('', name, 'yaml'), entries)
  }
}
