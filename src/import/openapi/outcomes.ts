/** Each documented response of an operation, with an answer for each of its examples. */

import { BODILESS } from '../../http/exchange.ts'
import { framed } from '../../http/framing.ts'
import { isJsonLinesType, isJsonType } from '../../http/media-type.ts'
import { wordsOf } from '../../values/believable/field.ts'
import { IMAGE } from '../../values/believable/pictures.ts'
import { type Fields, listOf, own } from '../../values/json.ts'
import { isReference } from '../../values/schema/ref.ts'
import { type Answer, type Content, JSON_TYPE } from '../answer.ts'
import { isEventStream } from '../events.ts'
import { fieldsOf, textOf } from '../foreign.ts'
import type { ConvertedSchema } from '../schema/examples.ts'
import { type Example, generated, isSound, mendedExample, NO_VALUE } from '../schema/examples.ts'
import { isBinary } from '../schema/graph.ts'
import { type Api, chooseType, contentIn, examplesIn, legacyTypes, type Media, mediaOf, type Operation } from './api.ts'
import { describedEvents, describedLines } from './events.ts'
import { cookieOf, headersOf, tokenHeaderOf } from './headers.ts'
import { imageFile } from './image-files.ts'
import { exampleOf } from './parameters.ts'

/** One answer of one response: there is one for each example. */
export interface Variant {
  answer: Answer
  schema?: ConvertedSchema
  data?: unknown
  name?: string
}

export interface DocumentedResponse {
  key: string
  status: number
  /** The response's name among the components, if it is one. */
  shared?: string
  description?: string
  schema?: ConvertedSchema
  variants: [Variant, ...Variant[]]
  /** The other types in which its body can be asked for. */
  otherMedia: Media[]
  /** The example of its `Set-Cookie`, which is empty for a header that has none. */
  cookie?: string
  /** The header in which it gives a token. */
  tokenHeader?: string
  links?: unknown
}

function legacyContent(response: Fields, operation: Operation, api: Api): Media[] {
  const { examples, schema } = response
  if (!schema && !examples) return []
  const key = chooseType(Object.keys(fieldsOf(examples)))
  const [type = key ?? JSON_TYPE, ...others] = legacyTypes('produces', operation, api)
  const exampleAt = (at: string): Example[] =>
    own(examples, at) === undefined ? [] : [{ value: own(examples, at), holder: examples, key: at }]
  const suits = key !== undefined && isJsonType(key) === isJsonType(type)
  return [
    mediaOf(type, schema, suits ? exampleAt(key) : examplesIn({ schema }, api), api),
    ...others.map((other) => mediaOf(other, schema, exampleAt(other), api)),
  ]
}

/** Generators often know only that the answer is bytes. Its path then says that they are a picture. */
function isUntypedPicture({ type, schema }: Media, { template }: Operation, { references }: Api): boolean {
  const { format } = references.follow(schema)
  const isBytes = type === 'application/octet-stream' || (isJsonType(type) && format === 'binary')
  return isBytes && IMAGE.test(wordsOf(template.split('/').findLast((step) => /^[^{]/.test(step)) ?? ''))
}

function outcomeOf(key: string, status: number, written: unknown, operation: Operation, api: Api): DocumentedResponse {
  const { conversion, references } = api
  const response = references.follow(written)
  conversion.noteOthers(response, ['description', 'summary', 'headers', 'content', 'schema', 'examples', 'links'])
  const shared = isReference(written) ? references.target(written)?.name : undefined
  const name = shared ?? `${operation.name}-${key}`
  const values: Fields = {}
  const headers = headersOf(response, values, api)
  let [media, ...otherMedia] = api.legacy ? legacyContent(response, operation, api) : contentIn(response, api)
  if (media && BODILESS.includes(status)) {
    conversion.note(response, 'content', `A ${status} has no body, so this one is left out.`)
    media = undefined
  }
  if (media && status < 300 && isUntypedPicture(media, operation, api)) media = { ...media, type: 'image/png' }
  const image = media && imageFile(media.type)
  if (!media && status === 200 && operation.method === 'GET')
    conversion.note(
      response,
      undefined,
      'No schema describes this answer. It has the fields that requests send, or else no body.',
    )
  if (media) headers['content-type'] = media.type
  const isJson = !!media && isJsonType(media.type) && !isBinary(references.follow(media.schema))
  const foreign = media?.schema ?? (media?.examples.length ? undefined : {})
  const schema = isJson && foreign ? api.schemas.convert(foreign, 'response', name) : undefined
  const variant = (content: Content, example?: Example, unchecked?: boolean): Variant => ({
    answer: api.answers.make(name, { status, headers, values, schema: schema?.written, unchecked }, content, true),
    data: content.data ?? content.text,
    name: example?.name,
    schema,
  })
  // The mock starts from the schema's example, and mends it where it must, when the answer is first asked for.
  const mended = (example: Example): Variant => {
    const own = api.schemas.withExample(schema, example.value, name)
    return {
      answer: api.answers.make(name, { status, headers, values, schema: own.written }, {}),
      name: example.name,
      schema: own,
    }
  }
  const made = (example?: Example): Variant => {
    if (media && isEventStream(media.type) && status < 300)
      return variant({ messages: describedEvents(media, name, api) }, example)
    if (media?.schema && isJsonLinesType(media.type) && status < 300)
      return variant({ messages: describedLines(media, name, api) }, example)
    if (!media) return variant({ text: '' }, example)
    if (image) return variant({ bytes: image }, example)
    if (!isJson) {
      const isText = references.follow(media.schema).type === 'string' && media.type.startsWith('text/')
      if (!isText)
        conversion.note(response, 'content', `No body of the type ${media.type} can be made, so it is empty.`)
      return variant({ text: isText ? String(exampleOf({ schema: media.schema }, 'text', api)) : '' }, example)
    }
    // Most bodies are left to the mock to generate, which keeps the file short.
    if (!schema || api.options.backend || generated(schema) !== undefined) return variant({}, example)
    conversion.note(response, 'content', NO_VALUE)
    return variant({ data: {} }, example, true)
  }
  const repaired = (example: Example): Variant => {
    const data = schema && mendedExample(example.value, schema)
    return data === undefined ? made(example) : variant({ data }, example)
  }
  const [first = made(), ...others] = (media?.examples ?? []).map((example) => {
    // An example of a bitmap is a description of it, or its bytes in some encoding.
    if (image && !/^\s*</.test(String(example.value))) return made(example)
    if (isJson && api.options.backend) return mended(example)
    if (isJson)
      return isSound(example, schema, conversion) ? variant({ data: example.value }, example) : repaired(example)
    if (isEventStream(String(media?.type)) && status < 300 && !/^data:/m.test(String(example.value)))
      return variant(
        {
          text: listOf(example.value)
            .map((data) => framed('sse', { data }))
            .join(''),
        },
        example,
      )
    if (typeof example.value !== 'object') return variant({ text: String(example.value) }, example)
    conversion.note(example.holder, example.key, `This example is no text of the type ${media?.type}, and is left out.`)
    return made(example)
  })
  const description = textOf(response.description)
  const cookie = cookieOf(response, api)
  return {
    key,
    status,
    shared,
    description,
    schema,
    variants: [first, ...others],
    otherMedia,
    cookie,
    tokenHeader: tokenHeaderOf(response),
    links: response.links,
  }
}

/** By their status. `main` is the one that the mock gives: the lowest that is no failure and no 304. */
export function outcomesOf(operation: Operation, api: Api): { main: DocumentedResponse; all: DocumentedResponse[] } {
  const responses = api.references.follow(operation.fields.responses)
  const keys = Object.keys(responses).filter((key) => /^([2-5](\d\d|xx)|default)$/i.test(key))
  api.conversion.noteOthers(responses, keys)
  const succeeds = keys.some((key) => /^[23]/.test(key) && key !== '304')
  const all = keys
    .map((key) => {
      const status = key === 'default' ? (succeeds ? 500 : 200) : Number(key.replace(/x/gi, '0'))
      return outcomeOf(key, status, responses[key], operation, api)
    })
    .sort((a, b) => a.status - b.status)
  const main = all.find(({ status }) => status < 400 && status !== 304)
  if (!main) api.conversion.note(operation.fields, 'responses', 'No success is described, so the mock answers 200.')
  return { main: main ?? outcomeOf('200', 200, {}, operation, api), all }
}
