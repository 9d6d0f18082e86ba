/** What the parts of the OpenAPI converter share: the document, its operations, media types and examples. */

import { isJsonType, mediaType } from '../../http/media-type.ts'
import { type Fields, isFields, listOf, own } from '../../values/json.ts'
import { isReference } from '../../values/schema/ref.ts'
import { type Answers, JSON_TYPE } from '../answer.ts'
import type { Conversion } from '../conversion.ts'
import { fieldsOf, jsonIn } from '../foreign.ts'
import type { Link } from '../link.ts'
import type { SchemaConverter } from '../schema/converter.ts'
import type { Example } from '../schema/examples.ts'
import type { References } from '../schema/references.ts'
import type { ErrorShapes } from './error-shape.ts'

export interface ApiOptions {
  /** In place of the first server's path. */
  base?: string
  /** Refuses a bad request as the description says, and leaves examples in their schemas. Otherwise they are copied. */
  backend?: boolean
  /** Finds the collections, so that writes are remembered. It needs `backend`. */
  state?: boolean
  /** Refuses what the backend would: no token, an unknown user, an unknown id. It needs `state`. */
  enforce?: boolean
  /** Names that no inferred store may have. */
  taken?: string[]
  /** Keys to lay over each inferred `auth`. With false, none is inferred. */
  auth?: Fields | false
}

/** One document, with what its operations share. */
export interface Api {
  document: Fields
  /** Swagger 2. */
  legacy: boolean
  options: ApiOptions
  /** Where its files go. With none, the agreements are self-contained. */
  folder?: string
  conversion: Conversion
  references: References
  schemas: SchemaConverter
  answers: Answers
  errors: ErrorShapes
  /** Scenarios that have a file of their own, by their content. */
  shared: Map<string, Link>
}

/** The server's part of a path. */
export interface Prefix {
  /** With each variable in braces that a client may give another value. */
  path: string
  /** The server's variables, as parameters of the path. */
  parameters: Fields[]
  /** With the default of every variable. */
  usual: string
}

export interface Operation {
  method: string
  /** The operation's key under `paths`. */
  template: string
  /** With the server's path in front. */
  path: string
  prefix: Prefix
  /** The values that its key fixes, after a "?" or a "#". */
  query: Fields
  headers: Fields
  fields: Fields
  parameters: Fields[]
  /** For the files that it needs. */
  name: string
}

/** One way in which a body is written. */
export interface Media {
  type: string
  schema: unknown
  examples: Example[]
  /** The schema speaks of each item of a sequence. */
  isItem?: boolean
}

/** The examples of a media type or a parameter, or else those of its schema. */
export function examplesIn(holder: Fields, { references, conversion }: Api): Example[] {
  const named = Object.entries(fieldsOf(holder.examples)).flatMap(([name, written]): Example[] => {
    const example = references.follow(written)
    const key = ['value', 'dataValue'].find((one) => one in example)
    if (!key) conversion.note(holder.examples, name, 'This example has no "value", and is left out.')
    return key ? [{ name, value: example[key], holder: example, key }] : []
  })
  const plain = (from: unknown, key: string): Example[] =>
    own(from, key) === undefined ? [] : [{ value: own(from, key), holder: from, key }]
  const given = [...plain(holder, 'example'), ...plain(holder, 'x-example'), ...named]
  const ofSchema = (schema: unknown): Example[] => [
    ...plain(schema, 'example'),
    ...(Array.isArray(own(schema, 'examples')) ? plain(own(schema, 'examples'), '0') : []),
  ]
  const found = given.length ? given : [holder.schema, references.follow(holder.schema)].flatMap(ofSchema).slice(0, 1)
  // The specification makes no reference of a $ref in an example, but many documents mean one.
  return found.map((example) => {
    const { value } = example
    const refers = isReference(value) && Object.keys(value).length === 1 && value.$ref.startsWith('#/')
    return refers ? { ...example, value: references.target(value)?.value ?? value } : example
  })
}

/** JSON if it is on offer, then a form, or else the first. */
export function chooseType(types: string[]): string | undefined {
  return (
    types.find((type) => mediaType(type) === JSON_TYPE) ??
    types.find((type) => isJsonType(type) || type === '*/*') ??
    types.find((type) => /form-(urlencoded|data)/.test(type)) ??
    types[0]
  )
}

/** The types with the chosen one first. */
export function inOrderOfUse(types: string[]): string[] {
  const chosen = chooseType(types)
  return [...listOf<string>(chosen), ...types.filter((type) => type !== chosen)]
}

/** A range such as `text/*` as one type. */
function concrete(written: string): string {
  const type = (written.split(',', 1)[0] as string).trim()
  if (!type.includes('*')) return type
  if (/^(\*|application)\//.test(type)) return JSON_TYPE
  if (type.startsWith('image/')) return 'image/png'
  return type.startsWith('text/') ? 'text/plain' : 'application/octet-stream'
}

export function mediaOf(written: string, schema: unknown, examples: Example[], { references }: Api): Media {
  const type = concrete(written)
  const wantsText = listOf(references.follow(schema).type).includes('string')
  // JSON examples are often written as text.
  const parsed = examples.map((example) => {
    const data = typeof example.value === 'string' && isJsonType(type) && !wantsText && jsonIn(example.value)
    return data && typeof data === 'object' ? { ...example, value: data } : example
  })
  return { type, schema: isFields(schema) ? schema : undefined, examples: parsed }
}

/** The ways to write the body of a request or a response in OpenAPI 3, the usual one first. */
export function contentIn(holder: Fields, api: Api): Media[] {
  const content = fieldsOf(holder.content)
  return inOrderOfUse(Object.keys(content)).map((type) => {
    const media = api.references.follow(content[type])
    api.conversion.noteOthers(media, ['schema', 'itemSchema', 'example', 'examples', 'encoding'])
    const isItem = !media.schema && !!media.itemSchema
    return { ...mediaOf(type, media.schema ?? media.itemSchema, examplesIn(media, api), api), isItem }
  })
}

/** Swagger 2 names the types on the operation, or on the document for all. The usual one comes first. */
export function legacyTypes(key: 'consumes' | 'produces', { fields }: Operation, api: Api): string[] {
  return inOrderOfUse(listOf((fields[key] ? fields : api.document)[key]).map(String))
}
