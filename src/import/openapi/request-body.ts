/** An operation's request body as a schema and an example. */

import { isJsonType, mediaType } from '../../http/media-type.ts'
import type { Fields } from '../../values/json.ts'
import { JSON_TYPE } from '../answer.ts'
import { filled } from '../foreign.ts'
import { FORM, type RequestDraft } from '../request.ts'
import type { ConvertedSchema } from '../schema/examples.ts'
import { generated, isSound } from '../schema/examples.ts'
import { type Api, contentIn, examplesIn, legacyTypes, type Media, mediaOf, type Operation } from './api.ts'
import { schemaOf } from './parameters.ts'

const MULTIPART = 'multipart/form-data'

/** Swagger 2 has the body, or each field of a form, among the parameters. */
function legacyBody(operation: Operation, api: Api): [Fields, ...Media[]] | undefined {
  const body = operation.parameters.find((one) => one.in === 'body')
  if (body) {
    const type = legacyTypes('consumes', operation, api)[0] ?? JSON_TYPE
    return [body, mediaOf(type, body.schema, examplesIn(body, api), api)]
  }
  const fields = operation.parameters.filter((one) => one.in === 'formData')
  if (!fields[0]) return undefined
  const schema = {
    type: 'object',
    required: fields.filter((field) => field.required === true).map(({ name }) => String(name)),
    properties: Object.fromEntries(fields.map((field) => [field.name, schemaOf(field, api)])),
  }
  const multipart =
    fields.some(({ type }) => type === 'file') || legacyTypes('consumes', operation, api)[0] === MULTIPART
  return [{ required: schema.required.length > 0 }, { type: multipart ? MULTIPART : FORM, schema, examples: [] }]
}

function bodyOf(operation: Operation, api: Api): [Fields, ...Media[]] | undefined {
  if (api.legacy) return legacyBody(operation, api)
  const holder = api.references.follow(operation.fields.requestBody)
  return [holder, ...contentIn(holder, api)]
}

const isStructured = (type: string): boolean => isJsonType(type) || type === FORM || type === MULTIPART

/** The schema of each further type in which the body may come. One that we cannot read as fields takes anything. */
function otherSchemas(others: Media[], main: ConvertedSchema, name: string, { schemas, options }: Api): Fields {
  const entries = others.flatMap(({ type: written, schema }) => {
    const type = mediaType(written)
    const own = schemas.convert(isStructured(type) ? schema : {}, type === MULTIPART ? 'upload' : 'request', name)
    return own === main && !options.backend ? [] : [[type, own.written]]
  })
  return Object.fromEntries(entries)
}

/** Gives the body's schema. */
export function addBody(request: RequestDraft, operation: Operation, api: Api): ConvertedSchema | undefined {
  const [holder, media, ...otherMedia] = bodyOf(operation, api) ?? []
  if (!holder || !media) return undefined
  const { conversion, options, schemas } = api
  const note = (message: string): undefined => void conversion.note(operation.fields, 'requestBody', message)
  if (['GET', 'HEAD'].includes(operation.method))
    return note(`A browser cannot send a body with ${operation.method}, so this one is left out.`)
  const type = mediaType(media.type)
  const isOptional = holder.required !== true
  // A request without the body must still reach the agreement, to be answered or refused by it.
  const mayLack = isOptional || options.backend
  if (type !== JSON_TYPE) request.sendAs(type, mayLack)
  if (!isStructured(type)) {
    if (api.references.follow(media.schema).type !== 'string' && media.schema)
      note(`A body of the type ${type} is not held against its schema.`)
    const text = media.examples.map(({ value }) => value).find((value) => typeof value === 'string')
    request.exampleBody(text ?? 'example', mayLack)
    return undefined
  }
  const name = `${operation.name}-request`
  const schema =
    media.schema === undefined
      ? undefined
      : schemas.convert(media.schema, type === MULTIPART ? 'upload' : 'request', name)
  const [example, ...others] = media.examples.filter((one) => options.backend || isSound(one, schema, conversion))
  for (const other of others) {
    conversion.note(other.holder, other.key, 'An agreement has one example request, so this one is left out.')
  }
  if (schema && !example && !options.backend && generated(schema) === undefined) {
    request.exampleBody({}, mayLack)
    return note('No value was found that fits the schema of this request, so the schema is left out.')
  }
  if (!schema) request.exampleBody(example?.value ?? {}, mayLack)
  else if (example && !mayLack && request.exampleBody(example.value)) request.schema = schema.written
  else request.schema = (example ? schemas.withExample(schema, example.value, name) : schema).written
  if (schema) request.schemas = filled(otherSchemas(otherMedia, schema, name, api))
  if (schema && isOptional) request.optionalBody = true
  return schema
}
