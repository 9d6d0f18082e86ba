/** The other media types of a success, each as the scenario that a request's `Accept` chooses by its name. */
import { isJsonType, mediaType } from '../../http/media-type.ts'
import { type Fields, isText } from '../../values/json.ts'
import { asTemplate } from '../../values/template/inert.ts'
import { filled } from '../foreign.ts'
import type { Api, Media } from './api.ts'
import type { DocumentedResponse } from './outcomes.ts'

/** Undefined when we cannot make a body of that type, or when the response itself will do. */
function overlayFor({ type, schema, examples }: Media, main: DocumentedResponse, api: Api): Fields | undefined {
  const headers = { 'content-type': type }
  const text = examples.map(({ value }) => value).find(isText)
  const isCsv = mediaType(type) === 'text/csv'
  if (text !== undefined && !isJsonType(type)) {
    const values = {}
    return { headers, body: asTemplate(text, values), values: filled(values), unchecked: true }
  }
  if (!main.schema || !(isCsv || isJsonType(type))) return undefined
  const isData = !!schema && api.references.follow(schema).type !== 'string'
  const own = isData ? api.schemas.convert(schema, 'response', mediaType(type)) : main.schema
  if (own !== main.schema) return { headers, schema: own.written }
  return isCsv ? { headers } : undefined
}

export function representationsOf(main: DocumentedResponse, api: Api): Fields {
  const scenarios: Fields = {}
  for (const media of main.otherMedia) {
    const overlay = overlayFor(media, main, api)
    if (overlay) scenarios[mediaType(media.type)] = overlay
    else if (!isJsonType(media.type))
      api.conversion.note(media.schema, undefined, `No body of the type ${media.type} can be made, so it is left out.`)
  }
  return scenarios
}
