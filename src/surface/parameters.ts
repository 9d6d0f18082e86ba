import { parse } from 'path-to-regexp'
import type { AgreementModel } from '../contract/model.ts'
import { type Fields, isFields, own } from '../values/json.ts'
import { asFields } from '../values/schema/structure.ts'
import { compile } from '../values/template/compile.ts'
import { actionParameters } from './actions.ts'
import { type Parameter, PLACES } from './parameter.ts'

const JSON_TYPES = ['string', 'integer', 'number', 'boolean', 'array', 'object']

/** A parameter that nothing gives a type is text. */
function typed(template: unknown, values: Fields = {}, exact = false): Fields {
  const schema = compile(template).describe({ values, exact })
  return Object.keys(schema).length ? schema : { type: 'string' }
}

function inPath({ request: { path, values } }: AgreementModel): Parameter[] {
  const tokens = path.regex ? [] : parse(path.text).filter((token) => typeof token !== 'string')
  return [...new Set(path.keys)].map((name) => ({
    name,
    in: 'path',
    required: !tokens.some((token) => String(token.name) === name && /[?*]/.test(token.modifier)),
    schema: typed(own(values, name)),
  }))
}

function inPattern(place: Parameter['in'], pattern: Fields, values?: Fields): Parameter[] {
  // Null asks for the parameter to be absent.
  return Object.entries(pattern).flatMap(([name, template]) =>
    template == null
      ? []
      : { name, in: place, required: !compile(template).traits.optional, schema: typed(template, values, true) },
  )
}

function schemaOfType(written: unknown): Fields | undefined {
  const type = String(written)
  if (type.endsWith('[]')) return { type: 'array', items: schemaOfType(type.slice(0, -2)) ?? {} }
  return JSON_TYPES.includes(type) ? { type } : undefined
}

/** `notes` are the request's `parameters` and `x-parameters`. `adopt` takes a schema of theirs into the library. */
export function parametersOf(
  agreement: AgreementModel,
  notes: unknown[],
  adopt: (schema: Fields, name: string) => unknown,
): Parameter[] {
  const { request } = agreement
  const parameters = [
    ...inPath(agreement),
    ...inPattern('query', request.query, request.values),
    ...inPattern('header', request.headers, request.values),
    ...inPattern('cookie', request.cookies, request.values),
  ]
  const reading = { values: {}, adopt: (schema: Fields) => asFields(adopt(schema, 'parameter') || true) }
  const onlyRead = new Set<Parameter>()
  for (const read of actionParameters(agreement, reading)) {
    const known = parameters.find((parameter) => parameter.name === read.name && parameter.in === read.in)
    if (!known) {
      parameters.push(read)
      onlyRead.add(read)
    } else if (read.in === 'path' && own(request.values, read.name) === undefined) known.schema = read.schema
  }
  for (const note of notes.filter(isFields)) {
    const place = PLACES.find((known) => known === note.in)
    if (!place || note.name == null) continue
    const name = place === 'header' ? String(note.name).toLowerCase() : String(note.name)
    const description = note.description == null ? undefined : String(note.description)
    const adopted = isFields(note.schema) ? adopt(note.schema, name) : undefined
    const schema = isFields(adopted) ? adopted : schemaOfType(note.type)
    const known = parameters.find((parameter) => parameter.name === name && parameter.in === place)
    if (known) {
      known.description = description
      known.example ??= note.example
      known.required ||= note.required === true
      // The pattern knows better, unless all that it has is an example. An action knows only the field that it compares.
      if (schema && ((adopted && onlyRead.has(known)) || Object.keys(known.schema).join() === 'type'))
        known.schema = schema
    } else if (place !== 'path') {
      const required = note.required === true
      parameters.push({
        name,
        in: place,
        required,
        schema: schema ?? { type: 'string' },
        description,
        example: note.example,
      })
    }
  }
  return parameters.sort((a, b) => PLACES.indexOf(a.in) - PLACES.indexOf(b.in))
}
