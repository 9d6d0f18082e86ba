/** An operation's responses as a response and its scenarios. */

import { posix } from 'node:path'
import { isSuccess } from '../../catalogue/overlay.ts'
import { BODILESS, FRAMING } from '../../http/exchange.ts'
import { isJsonType } from '../../http/media-type.ts'
import { asText, canonical, type Fields, own, put } from '../../values/json.ts'
import { isReference } from '../../values/schema/ref.ts'
import { asTemplate } from '../../values/template/inert.ts'
import { type Answer, type Content, JSON_TYPE, overlayOn } from '../answer.ts'
import { fieldsOf, filled, textOf } from '../foreign.ts'
import { Names, variableName } from '../names.ts'
import type { ConvertedSchema } from '../schema/converter.ts'
import { type Example, fits, generated, isSound, NO_VALUE } from '../schema/examples.ts'
import { isBinary } from '../schema/graph.ts'
import { type Api, chooseType, contentIn, examplesIn, legacyType, type Media, mediaOf, type Operation } from './api.ts'
import { exampleOf } from './parameters.ts'

/** One answer of one response: there is one for each example. */
interface Variant {
  answer: Answer
  data?: unknown
  name?: string
}

interface Outcome {
  key: string
  status: number
  /** Its name among the components, if it is one. */
  shared?: string
  description?: string
  schema?: ConvertedSchema
  variants: [Variant, ...Variant[]]
}

function legacyContent(response: Fields, operation: Operation, api: Api): Media | undefined {
  const { examples, schema } = response
  if (!schema && !examples) return undefined
  const key = chooseType(Object.keys(fieldsOf(examples)), response, 'examples', api)
  const type = legacyType('produces', operation, api) ?? key ?? JSON_TYPE
  const suits = key !== undefined && isJsonType(key) === isJsonType(type)
  const given = suits ? [{ value: own(examples, key), holder: examples, key }] : examplesIn({ schema }, api)
  return mediaOf(type, schema, given, api)
}

function headersOf(response: Fields, values: Fields, api: Api): Fields {
  const headers: Fields = {}
  for (const [written, reference] of Object.entries(fieldsOf(response.headers))) {
    const name = written.toLowerCase()
    if (name === 'content-type' || FRAMING.includes(name)) continue
    if (name === 'set-cookie') {
      api.conversion.note(response.headers, written, 'The mock does not set this cookie.')
      continue
    }
    const header = api.references.follow(reference)
    const example = exampleOf(header, written, api)
    const text = typeof example === 'object' ? asText(example) : example
    const like = { $is: 'like', of: asTemplate(text, values, variableName(name)) }
    put(headers, name, header.required === true ? like : { $is: 'optional', of: like })
  }
  return headers
}

function outcomeOf(key: string, status: number, written: unknown, operation: Operation, api: Api): Outcome {
  const { conversion, references } = api
  const response = references.follow(written)
  conversion.noteOthers(response, ['description', 'summary', 'headers', 'content', 'schema', 'examples'])
  const shared = isReference(written) ? references.target(written)?.name : undefined
  const name = shared ?? `${operation.name}-${key}`
  const values: Fields = {}
  const headers = headersOf(response, values, api)
  let media = api.legacy ? legacyContent(response, operation, api) : contentIn(response, api)
  if (media && BODILESS.includes(status)) {
    conversion.note(response, 'content', `A ${status} has no body, so this one is left out.`)
    media = undefined
  }
  if (media) headers['content-type'] = media.type
  const isJson = !!media && isJsonType(media.type) && !isBinary(references.follow(media.schema))
  const schema = isJson && media?.schema ? api.schemas.convert(media.schema, 'response', name) : undefined
  const variant = (content: Content, example?: Example, unchecked?: boolean): Variant => ({
    answer: api.answers.make(name, { status, headers, values, schema: schema?.written, unchecked }, content, true),
    data: content.data ?? content.text,
    name: example?.name,
  })
  const made = (example?: Example): Variant => {
    if (media && !isJson) {
      const isText = references.follow(media.schema).type === 'string' && media.type.startsWith('text/')
      if (!isText)
        conversion.note(response, 'content', `No body of the type ${media.type} can be made, so it is empty.`)
      return variant({ text: isText ? String(exampleOf({ schema: media.schema }, 'text', api)) : '' }, example)
    }
    // Most bodies are left to the mock to generate, which keeps the file short.
    if (!schema?.mayContradict) return variant({}, example)
    const data = generated(schema)
    if (data !== undefined) return variant({ data }, example)
    conversion.note(response, 'content', NO_VALUE)
    return variant({ data: {} }, example, true)
  }
  const [first = made(), ...others] = (media?.examples ?? []).map((example) => {
    if (isJson) return isSound(example, schema, conversion) ? variant({ data: example.value }, example) : made(example)
    if (typeof example.value !== 'object') return variant({ text: String(example.value) }, example)
    conversion.note(example.holder, example.key, `This example is no text of the type ${media?.type}, and is left out.`)
    return made(example)
  })
  return { key, status, shared, description: textOf(response.description), schema, variants: [first, ...others] }
}

function outcomesOf(operation: Operation, api: Api): Outcome[] {
  const responses = api.references.follow(operation.fields.responses)
  const keys = Object.keys(responses).filter((key) => /^([2-5](\d\d|xx)|default)$/i.test(key))
  api.conversion.noteOthers(responses, keys)
  const succeeds = keys.some((key) => /^[23]/.test(key))
  return keys
    .map((key) => {
      const status = key === 'default' ? (succeeds ? 500 : 200) : Number(key.replace(/x/gi, '0'))
      return outcomeOf(key, status, responses[key], operation, api)
    })
    .sort((a, b) => a.status - b.status)
}

/** A failure that many operations refer to is written once. */
function share(overlay: Answer, name: string, { shared, conversion, folder }: Api): unknown {
  const text = canonical(overlay)
  const link = shared.get(text) ?? conversion.reserve(posix.join(folder, '_responses'), name, 'yaml')
  if (!shared.has(text)) conversion.write(link, overlay)
  shared.set(text, link)
  return link
}

/** The lowest status is the response. The other statuses and the named examples are scenarios. */
export function responsesOf(operation: Operation, api: Api): { response: Answer; scenarios?: Fields } {
  const outcomes = outcomesOf(operation, api)
  const [lowest] = outcomes
  const main = lowest && lowest.status < 400 ? lowest : outcomeOf('200', 200, {}, operation, api)
  if (main !== lowest)
    api.conversion.note(operation.fields, 'responses', 'No success is described, so the mock answers 200.')
  const response = main.variants[0].answer
  const scenarios: Fields = {}
  const names = new Names()
  for (const outcome of outcomes) {
    const add = (name: string, { answer, data }: Variant): void => {
      const bothSucceed = isSuccess(outcome.status) && main.schema
      const fitting = bothSucceed ? data !== undefined && fits(bothSucceed, data) : undefined
      // The headers of the success do no harm on another answer, and undoing each would bury what differs.
      const base = { ...response, headers: filled({ 'content-type': response.headers?.['content-type'] }) }
      const overlay = answer === response ? {} : overlayOn(base, answer, fitting)
      if (outcome === main && canonical(answer.headers) === canonical(response.headers)) delete overlay.headers
      const described = { 'x-description': outcome === main ? undefined : outcome.description, ...overlay }
      const isShared = outcome.shared && !isSuccess(outcome.status) && (overlay.body || overlay.headers)
      const written = isShared ? share(described, outcome.shared as string, api) : described
      put(scenarios, names.take(name.replace(/\s*,\s*/g, ' ').trim() || outcome.key), written)
    }
    if (outcome !== main) add(outcome.key, outcome.variants[0])
    for (const variant of outcome.variants)
      if (variant.name !== undefined && outcome.variants.length > 1) add(variant.name, variant)
  }
  return { response, scenarios: filled(scenarios) }
}
