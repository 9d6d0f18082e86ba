/** Reads an operation as a verb on a noun, by its method, its path and what it answers with. */

import type { Converted } from '../../agreement.ts'
import type { Api } from '../../api.ts'
import type { Property, Shapes } from './shapes.ts'
import { type Subject, subjectOf } from './subject.ts'
import { bare, singularOf, wordsOf } from './words.ts'

export type Verb = 'list' | 'create' | 'read' | 'update' | 'remove'

/** A value that the request sends in its path, its query or its body. */
export interface Input {
  property: Property
  /** What it is called. In `/users/by-email/{value}` that is `email`. */
  words: string
  placeholder: string
  /** The parameter's name in the query, and what the description says of it there. */
  parameter?: string
  description?: string
}

/** A word of the path, with the parameters that follow it. */
export interface Segment {
  /** As the path has it, such as `pet types`. */
  words: string
  /** In the singular. */
  noun: string
  parameters: Input[]
  /** The same for each path that leads to this word, whatever its parameters are called. */
  place: string
}

export interface Route {
  converted: Converted
  method: string
  /** The words of each step, verbs included. */
  steps: string[]
  segments: Segment[]
  last: Segment
  /** Undefined when the operation is none of the five. */
  verb?: Verb
  /** What names the one record that it is about. */
  key?: Input
  query: Input[]
  body?: Property
  answer?: Property
  subject?: Subject
}

const VERBS: [Verb, string][] = [
  ['create', 'add|create|new|insert|save'],
  ['update', 'update|edit|modify|patch'],
  ['remove', 'delete|remove|destroy|del'],
  ['list', '(?:get |find |list |fetch )?all|list|search|query|filter|paged|paginated|index'],
  ['read', 'get|show|details?|info|find|fetch|retrieve|read'],
]
const PHRASES = VERBS.map(
  ([verb, words]) => [verb, new RegExp(`^(?:${words})(?: (?:one|list))?(?: (?!by )(.+?))??(?: by (.+))?$`)] as const,
)

/** These words are verbs by themselves, and start a noun such as `search terms` or `read progress`. */
const ALSO_NOUN = /^(new|patch|all|search|query|filter|index|show|details?|info|read|list(?! \w+s$)) (?!by )/

const NO_NOUN = /^(api|rest|v\d+\w*( \d+)*|\d+( \d+)*)$/

/** `getPetById` is the verb `read`, the noun `pet` and the key `id`. */
function phraseOf(words: string): { verb?: Verb; noun?: string; by?: string } {
  if (/^by( |$)/.test(words)) return { by: words.slice(3) }
  for (const [verb, phrase] of ALSO_NOUN.test(words) ? [] : PHRASES) {
    const found = phrase.exec(words)
    if (found) return { verb, noun: found[1], by: found[2] }
  }
  return { noun: words }
}

/** Undefined for a path with a step such as `{name}.{format}`, which names no record. */
function stepsOf({ agreement, operation: { prefix } }: Converted): string[] | undefined {
  const steps = agreement.request.path
    .replace(/\\?\.json$/, '')
    // A custom method, as in `/books/{id}:archive`, is a step of its own.
    .replace(/\\:(?=\w+$)/, '/')
    .split('/')
    .filter(Boolean)
    .slice(prefix.path.split('/').filter(Boolean).length)
  return steps.some((step) => !/^:\w+$/.test(step) && /(^|[^\\]):/.test(step)) ? undefined : steps
}

function segmentsOf(steps: string[], inputOf: (name: string) => Input): { segments: Segment[]; said?: Verb } {
  const segments: Segment[] = []
  let said: Verb | undefined
  let by: string | undefined
  const add = (words: string): Segment => {
    const [above, noun] = [segments.at(-1), singularOf(words)]
    const place = `${above?.place ?? ''}${'/{}'.repeat(above?.parameters.length ?? 0)}/${bare(noun)}`
    return segments[segments.push({ words, noun, parameters: [], place }) - 1] as Segment
  }
  for (const [at, step] of steps.entries()) {
    const [above, next] = [segments.at(-1), steps[at + 1]]
    if (step.startsWith(':')) {
      const input = inputOf(step.slice(1))
      ;(above ?? add('records')).parameters.push(by ? { ...input, words: by } : input)
      by = undefined
      continue
    }
    const words = wordsOf(step)
    const namesNext = next?.startsWith(':') && wordsOf(next) === words && above && !above.parameters.length
    if (
      !words ||
      (NO_NOUN.test(words) && next) ||
      (namesNext && /^(id|slug|name|code|email|username|uuid)$/.test(words))
    )
      continue
    const isLastWord = steps.slice(at + 1).every((later) => later.startsWith(':'))
    const phrase = isLastWord ? phraseOf(words) : { noun: words }
    const noun = phrase.noun ?? (above ? undefined : words)
    // In `/pets/getPet` the noun is said twice.
    if (noun && !(phrase.verb && above && singularOf(noun) === above.noun)) add(noun)
    said = phrase.noun || above ? phrase.verb : undefined
    by = phrase.by
  }
  if (!segments.length) add('records')
  return { segments, said }
}

/** The parameters of the query. One that is an object, such as Spring's `pageable` or a `filter`, gives its fields. */
function queryOf({ agreement }: Converted, propertyOf: (name: string, place: string) => Property): Input[] {
  const input = (name: string, property: Property): Input => ({
    property,
    words: wordsOf(name),
    parameter: name,
    description: agreement.request.parameters?.find((one) => one.name === name)?.description,
    placeholder: `{:query.${name.replace(/\[(\w+)\]/g, '.$1').replace(/\[\]$/, '')}}`,
  })
  const spread = (name: string, property: Property, isDeep: boolean, depth = 0): Input[] =>
    property.object && !property.isList && depth < 2
      ? [...property.object.fields.values()].flatMap((field) =>
          spread(isDeep ? `${name}[${field.name}]` : field.name, field, isDeep, depth + 1),
        )
      : /^[\w.-]+(\[\w*\])*$/.test(name)
        ? [input(name, property)]
        : []
  return (agreement.request.parameters ?? [])
    .filter((one) => one.in === 'query' && one.schema && one.style !== 'json')
    .flatMap(({ name, style }) => spread(name, propertyOf(name, 'query'), style === 'deepObject'))
}

function verbOf(
  method: string,
  said: Verb | undefined,
  hasKey: boolean,
  isNested: boolean,
  subject?: Subject,
): Verb | undefined {
  const reading = subject?.isList || (!subject && said === 'list') ? 'list' : 'read'
  if (method === 'DELETE' || said === 'remove') return 'remove'
  if (method === 'GET') return reading
  if (!['POST', 'PUT', 'PATCH', 'QUERY'].includes(method)) return undefined
  if (said === 'list' || said === 'read' || method === 'QUERY') return reading
  // A write that answers with a list may add to a parent's list, which inference finds out later.
  if (subject?.isList) return isNested ? (method === 'POST' && !hasKey ? 'create' : 'update') : undefined
  if (said === 'create') return hasKey ? undefined : said
  return said ?? (method === 'POST' && !hasKey ? 'create' : 'update')
}

/** Undefined for an operation that cannot be about records. */
export function routeOf(converted: Converted, shapes: Shapes, { schemas }: Api): Route | undefined {
  const { method, query: fixed } = converted.operation
  const steps = stepsOf(converted)
  if (!steps || Object.keys(fixed).length || converted.agreement.response.stream) return undefined
  const propertyOf = (name: string, place: string): Property => {
    const parameter = converted.agreement.request.parameters?.find((one) => one.name === name && one.in === place)
    return shapes.property(name, schemas.wholeOf(parameter?.schema) ?? {}, place === 'path' || parameter?.required)
  }
  const { segments, said } = segmentsOf(steps, (name) => ({
    property: propertyOf(name, 'path'),
    words: wordsOf(name),
    placeholder: `{:params.${name}}`,
  }))
  const last = segments.at(-1) as Segment
  const [body, answer] = [converted.body, converted.success].map((one) => one && shapes.property('', one.whole()))
  const mayList = !last.parameters.length && (method === 'GET' || said === 'list')
  const subject = subjectOf(answer, shapes.root, last.noun, mayList)
  const query = queryOf(converted, propertyOf)
  const isCommand =
    last.parameters.length > 1 && /^(action|operation|command)$/.test(last.parameters.at(-1)?.words ?? '')
  // With no schema to tell by, a plural such as `/cats` is a list.
  const isPlural =
    method === 'GET' &&
    !answer &&
    !last.parameters.length &&
    last.words !== last.noun &&
    !converted.agreement.response.file
  const verb = isCommand
    ? undefined
    : verbOf(
        method,
        said ?? (isPlural ? 'list' : undefined),
        last.parameters.length > 0,
        !!segments.at(-2)?.parameters.length,
        subject,
      )
  const inQuery = query.find(
    ({ words, property }) =>
      ['id', `${last.noun} id`].includes(words) && !property.isList && (property.required || method !== 'GET'),
  )
  const key = verb === 'list' || verb === 'create' ? undefined : (last.parameters.at(-1) ?? inQuery)
  const words = steps.filter((step) => !step.startsWith(':')).map(wordsOf)
  return { converted, method, steps: words, segments, last, verb, key, query, body, answer, subject }
}

/** The fields of the request's body, or of the object at `path` in it. */
export function bodyInputs({ body }: Route, path: string[] = []): Input[] {
  const holder = path.reduce((outer, name) => outer?.object?.fields.get(name), body)
  const fields = holder?.isList ? [] : [...(holder?.object?.fields.values() ?? [])]
  return fields
    .filter(({ name }) => /^[\w-]+$/.test(name))
    .map((property) => ({
      property,
      words: property.words,
      placeholder: `{:${['body', ...path, property.name].join('.')}}`,
    }))
}
