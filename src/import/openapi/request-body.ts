/** An operation's request body as a schema and an example. */
import { isJsonType, mediaType } from '../../http/media-type.ts'
import type { Fields } from '../../values/json.ts'
import { JSON_TYPE } from '../answer.ts'
import { FORM, type RequestDraft } from '../request.ts'
import { generated, isSound } from '../schema/examples.ts'
import { type Api, contentIn, examplesIn, legacyType, type Media, mediaOf, type Operation } from './api.ts'
import { schemaOf } from './parameters.ts'

const MULTIPART = 'multipart/form-data'

/** Swagger 2 has the body, or each field of a form, among the parameters. */
function legacyBody(operation: Operation, api: Api): [Fields, Media] | undefined {
  const body = operation.parameters.find((one) => one.in === 'body')
  if (body) {
    const type = legacyType('consumes', operation, api) ?? JSON_TYPE
    return [body, mediaOf(type, body.schema, examplesIn(body, api), api)]
  }
  const fields = operation.parameters.filter((one) => one.in === 'formData')
  if (!fields[0]) return undefined
  const schema = {
    type: 'object',
    required: fields.filter((field) => field.required === true).map(({ name }) => String(name)),
    properties: Object.fromEntries(fields.map((field) => [field.name, schemaOf(field, api)])),
  }
  const multipart = fields.some(({ type }) => type === 'file') || legacyType('consumes', operation, api) === MULTIPART
  return [{}, { type: multipart ? MULTIPART : FORM, schema, examples: [] }]
}

function bodyOf(operation: Operation, api: Api): [Fields, Media] | undefined {
  if (api.legacy) return legacyBody(operation, api)
  const holder = api.references.follow(operation.fields.requestBody)
  const media = contentIn(holder, api)
  return media && [holder, media]
}

export function addBody(request: RequestDraft, operation: Operation, api: Api): void {
  const [holder, media] = bodyOf(operation, api) ?? []
  if (!holder || !media) return
  const note = (message: string): void => api.conversion.note(operation.fields, 'requestBody', message)
  if (['GET', 'HEAD'].includes(operation.method)) {
    note(`A browser cannot send a body with ${operation.method}, so this one is left out.`)
    return
  }
  const type = mediaType(media.type)
  const isStructured = isJsonType(type) || type === FORM || type === MULTIPART
  if (type !== JSON_TYPE) request.sendAs(type)
  if (!isStructured) {
    if (api.references.follow(media.schema).type !== 'string' && media.schema)
      note(`A body of the type ${type} is not held against its schema.`)
    request.exampleBody(
      media.examples.map(({ value }) => value).find((value) => typeof value === 'string') ?? 'example',
    )
    return
  }
  const side = type === MULTIPART ? 'upload' : 'request'
  const schema =
    media.schema === undefined ? undefined : api.schemas.convert(media.schema, side, `${operation.name}-request`)
  const [example, ...others] = media.examples.filter((one) => isSound(one, schema, api.conversion))
  for (const other of others) {
    api.conversion.note(other.holder, other.key, 'An agreement has one example request, so this one is left out.')
  }
  if (example && request.exampleBody(example.value)) request.schema = schema?.written
  else if (schema) {
    if (example) api.conversion.note(example.holder, example.key, 'The example holds "$is", and is left out.')
    if (schema.mayContradict && (generated(schema) === undefined || !request.exampleBody(generated(schema)))) {
      note('No value was found that fits the schema of this request, so the schema is left out.')
      request.exampleBody({})
    } else request.schema = schema.written
  } else request.exampleBody({})
  if (holder.required === false && request.schema !== undefined)
    note('The body is optional, but the mock holds every request against its schema: one with no body gets a 422.')
}
