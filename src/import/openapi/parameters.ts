/** An operation's parameters as a request pattern. */

import { mark, originOf } from '../../files/origins.ts'
import { asText, type Fields, isFields, listOf, put } from '../../values/json.ts'
import { fieldsOf, textOf } from '../foreign.ts'
import type { RequestDraft } from '../request.ts'
import { generated, isSound } from '../schema/examples.ts'
import { type Api, examplesIn, type Operation } from './api.ts'

/** The keys of a Swagger 2 parameter that are no part of its schema. */
const OWN_KEYS = ['name', 'in', 'required', 'description', 'collectionFormat', 'allowEmptyValue', 'x-example']
const SEPARATORS: Record<string, string> = { ssv: ' ', tsv: '\t', pipes: '|', spaceDelimited: ' ', pipeDelimited: '|' }
const PARTS: Record<string, 'query' | 'headers' | 'cookies'> = { query: 'query', header: 'headers', cookie: 'cookies' }

/** The schema of a parameter or a header. */
export function schemaOf(parameter: Fields, { legacy }: Api): unknown {
  if (parameter.schema || !legacy)
    return parameter.schema ?? fieldsOf(Object.values(fieldsOf(parameter.content))[0]).schema
  return mark(
    Object.fromEntries(Object.entries(parameter).filter(([key]) => !OWN_KEYS.includes(key))),
    originOf(parameter),
  )
}

/** The parameter's own example if that is sound, or else a generated one. */
export function exampleOf(parameter: Fields, name: string, api: Api): unknown {
  const foreign = schemaOf(parameter, api) ?? { type: 'string' }
  const { type, enum: choices, default: fallback, title: _, description: __, ...rest } = api.references.follow(foreign)
  const [given] = examplesIn(parameter, api)
  const isFree = !Object.keys(rest).some((key) => key !== 'format' || !/^int\d+$/.test(String(rest.format)))
  if (!given && isFree) {
    const plain = fallback ?? listOf(choices)[0] ?? { string: name, integer: 1, number: 1, boolean: true }[String(type)]
    if (plain != null && plain !== '') return plain
  }
  const schema = api.schemas.convert(foreign, 'request', name)
  // A parameter is text on the wire, so 7 is as good an example of a string as "7".
  const value = type === 'string' && typeof given?.value === 'number' ? String(given.value) : given?.value
  const usable = given && value !== '' && value !== null && isSound({ ...given, value }, schema, api.conversion)
  const example = usable ? value : generated(schema)
  return example == null || asText(example) === '' ? name : example
}

/** As it is sent. A list stays one only where it repeats its key. */
function serialised(example: unknown, parameter: Fields, { legacy }: Api): unknown {
  if (isFields(example)) return JSON.stringify(example)
  if (!Array.isArray(example)) return example
  const style = String(parameter.collectionFormat ?? parameter.style ?? (legacy ? 'csv' : 'form'))
  const repeats = parameter.in === 'query' && (style === 'multi' || (parameter.explode ?? style === 'form'))
  return repeats ? example.map(asText) : example.map(asText).join(SEPARATORS[style] ?? ',')
}

/** The specification has the first three headers ignored, and a browser sets the others itself. */
export const isIgnored = (parameter: Fields): boolean =>
  parameter.in === 'header' && /^(accept|content-type|authorization|content-length|host)$/i.test(String(parameter.name))

export interface Credential {
  name: string
  in: string
  /** The name of its security scheme. */
  key: string
  scheme: Fields
  isBasic: boolean
  scopes: string[]
}

/** The ways to authorise the operation, each with the credentials that it asks for. An empty one asks for none. */
export function securityOf({ fields }: Operation, { document, references }: Api): Credential[][] {
  const schemes = fieldsOf(document.securityDefinitions ?? fieldsOf(document.components).securitySchemes)
  return listOf(fields.security ?? document.security).map((way) =>
    Object.entries(fieldsOf(way)).map(([key, scopes]) => {
      const scheme = references.follow(schemes[key])
      const place =
        scheme.type === 'apiKey'
          ? { name: String(scheme.name), in: String(scheme.in) }
          : { name: 'Authorization', in: 'header' }
      return {
        ...place,
        key,
        scheme,
        scopes: listOf(scopes).map(String),
        isBasic: scheme.type === 'basic' || /^basic$/i.test(String(scheme.scheme)),
      }
    }),
  )
}

/** The word before a token. An `apiKey` in `Authorization` tells of it only in its description. */
export function schemeOf({ name, isBasic, scheme: { type, description } }: Credential): string | undefined {
  if (isBasic) return 'Basic'
  const told =
    type === 'apiKey' && /^authorization$/i.test(name) && /["'`\s](Token|JWT)(["'`]| [<x{[])/.exec(String(description))
  return told && !/bearer/i.test(String(description)) ? told[1] : undefined
}

/** For `entente diff`: in words, what each way to authorise the operation asks for. Undefined where one asks for nothing. */
export function securityNeeds(ways: Credential[][]): string[][] | undefined {
  const needsOf = ({ name, in: place, isBasic, scopes }: Credential): string[] => [
    `${isBasic ? 'Basic credentials' : 'a token'} in the ${place} ${name.toLowerCase()}`,
    ...scopes.map((scope) => `the scope ${scope}`),
  ]
  return ways.length && ways.every(({ length }) => length) ? ways.map((way) => way.flatMap(needsOf)) : undefined
}

/** The credentials of the first way to authorise the operation. */
export function securityParameters(operation: Operation, api: Api): Fields[] {
  const ways = securityOf(operation, api)
  const required = ways.every((way) => way.length > 0)
  return (ways.find((way) => way.length) ?? []).map((credential) => ({
    ...{ name: credential.name, in: credential.in, required },
    ...{ type: 'string', description: `Credentials (${credential.key})` },
    example: `${schemeOf(credential) ?? (/^authorization$/i.test(credential.name) ? 'Bearer' : '')} TOKEN`.trim(),
  }))
}

/** Puts the path and the required parameters in the request. Gives the list of all, for `entente docs`. */
export function addParameters(request: RequestDraft, operation: Operation, api: Api): Fields[] {
  const parameters = operation.parameters.filter((one) => one.in !== 'body' && one.in !== 'formData')
  const sent = (parameter: Fields, name: string): unknown => serialised(exampleOf(parameter, name, api), parameter, api)
  request.setPath(operation.path, (name) => [
    name,
    sent(parameters.find((one) => one.in === 'path' && one.name === name) ?? { schema: { type: 'string' } }, name),
  ])
  const listed = parameters.map((parameter) => {
    const name = String(parameter.name)
    const { type } = api.references.follow(schemaOf(parameter, api))
    const part = Object.hasOwn(PARTS, String(parameter.in)) ? PARTS[String(parameter.in)] : undefined
    const note = (message: string): void => api.conversion.note(parameter, undefined, message)
    if (!part && parameter.in !== 'path') note(`A parameter cannot be in "${parameter.in}", so it is only listed.`)
    if (part && parameter.required === true && !isIgnored(parameter)) {
      if (type === 'object' && !parameter.content) note('A parameter that is an object is listed, but not required.')
      else
        put(
          request[part],
          part === 'headers' ? name.toLowerCase() : name,
          request.placeholder(name, sent(parameter, name)),
        )
    }
    return {
      name,
      in: parameter.in,
      required: parameter.required === true || parameter.in === 'path',
      type: textOf(listOf(type)[0]),
      description: textOf(parameter.description),
    }
  })
  const isNew = ({ name }: Fields): boolean =>
    !listed.some((one) => one.name.toLowerCase() === String(name).toLowerCase())
  return [...listed, ...securityParameters(operation, api).filter(isNew)]
}
