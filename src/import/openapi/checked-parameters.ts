/** An operation's parameters as `request.parameters`, so that a request with a bad one is refused and is no miss. */

import { type Fields, listOf, own } from '../../values/json.ts'
import type { Parameter } from '../../values/schema/parameter.ts'
import { textOf } from '../foreign.ts'
import type { RequestDraft } from '../request.ts'
import { type Api, examplesIn, type Operation } from './api.ts'
import { isIgnored, schemaOf, securityOf } from './parameters.ts'

const PLACES: unknown[] = ['path', 'query', 'header', 'cookie']
/** Swagger 2's `collectionFormat`. */
const STYLES: Record<string, Parameter['style']> = {
  ssv: 'spaceDelimited',
  tsv: 'tabDelimited',
  pipes: 'pipeDelimited',
}
/** Some descriptions list credentials as plain parameters. */
const CREDENTIAL = /^(x-)?(api-?key|(auth|access|session|csrf|xsrf)-?token)$/i

/** A browser adds these after the mock has seen the request. */
const BROWSER_HEADER = /^(user-agent|origin|referer|cookie|date|accept-\w+)$/i

function styleOf(parameter: Fields, { legacy, references }: Api): Pick<Parameter, 'style' | 'explode'> {
  if (parameter.content) return { style: 'json' }
  if (!legacy) return { style: parameter.style, explode: parameter.explode } as Parameter
  if (references.follow(parameter).type !== 'array' || parameter.collectionFormat === 'multi') return {}
  return { style: own(STYLES, String(parameter.collectionFormat)) as Parameter['style'], explode: false }
}

export function checkedParameters(request: RequestDraft, operation: Operation, api: Api): Parameter[] {
  const variables = new Map<string, string>()
  request.setPath(operation.path, (name) => [name, undefined], variables)
  const alternatives = securityOf(operation, api).flat()
  const isCredential = ({ name, in: place }: Fields): boolean =>
    CREDENTIAL.test(String(name).replaceAll('_', '-')) ||
    alternatives.some((one) => one.in === place && String(one.name).toLowerCase() === String(name).toLowerCase())

  return operation.parameters.flatMap((parameter) => {
    const inPath = parameter.in === 'path'
    const name = inPath ? variables.get(String(parameter.name)) : String(parameter.name)
    if (!name || !PLACES.includes(parameter.in)) return []
    const listed = { name, in: parameter.in, description: textOf(parameter.description) } as Parameter
    const isHidden = parameter.in === 'header' && BROWSER_HEADER.test(name)
    if (!inPath && (isHidden || isIgnored(parameter) || isCredential(parameter))) return [listed]
    const foreign = schemaOf(parameter, api)
    const { example, examples, 'x-example': extension } = parameter
    // Spring calls its `pageable` required, though each of its fields may be left out.
    const { properties, required } = api.references.follow(foreign)
    const mayBeEmpty = !!properties && !listOf(required).length && parameter.in === 'query' && !parameter.content
    return {
      ...listed,
      required: inPath || (parameter.required === true && !mayBeEmpty) || undefined,
      schema: foreign === undefined ? undefined : (api.schemas.convert(foreign, 'request', name).written as Fields),
      ...styleOf(parameter, api),
      example:
        (example ?? examples ?? extension) === undefined ? undefined : listOf(examplesIn(parameter, api))[0]?.value,
    }
  })
}
