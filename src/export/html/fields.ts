/** Parameters and schemas as tables of fields. */

import type { Parameter } from '../../surface/parameter.ts'
import { COMBINERS, refName, typesOf } from '../../surface/schema-library.ts'
import { type Fields, isFields, listOf, own, show } from '../../values/json.ts'
import type { Schema } from '../../values/schema/structure.ts'
import { markdown } from './markdown.ts'
import { html, type Markup, type Part } from './markup.ts'

interface Row {
  name: string
  place?: string
  required: boolean
  schema: unknown
  description?: unknown
}

function between(word: string, parts: Part[]): Part[] {
  const distinct = new Map(parts.map((part) => [html`${part}`.text, part]))
  return [...distinct.values()].map((part, at) => [at > 0 && ` ${word} `, part])
}

export const schemaAnchor = (name: string): string => `schema.${name}`

/** `many` is for what a list or a map holds: a list of objects. */
function typeLabel(schema: unknown, many = false): Part {
  if (!isFields(schema)) return schema === false ? 'nothing' : many ? 'any values' : 'any'
  const name = refName(schema)
  if (name) return html`<a href="#${schemaAnchor(name)}">${name}</a>`
  if ('const' in schema) return show(schema.const)
  if (Array.isArray(schema.enum)) return between('or', schema.enum.map(show))
  const combiner = COMBINERS.find((key) => key in schema)
  if (combiner && !schema.properties) {
    return between(
      combiner === 'allOf' ? 'and' : 'or',
      listOf(schema[combiner]).map((one) => typeLabel(one, many)),
    )
  }
  const labels = typesOf(schema).map((type): Part => {
    const plural = many ? 's' : ''
    if (type === 'array') return schema.items ? [`list${plural} of `, typeLabel(schema.items, true)] : `list${plural}`
    return type === 'object' && isFields(schema.additionalProperties) && !schema.properties
      ? [`map${plural} of `, typeLabel(schema.additionalProperties, true)]
      : type + plural
  })
  return labels.length ? between('or', labels) : typeLabel(true, many)
}

const LIMITS: Record<string, (value: string) => string> = {
  format: (value) => value,
  minimum: (value) => `≥ ${value}`,
  exclusiveMinimum: (value) => `> ${value}`,
  maximum: (value) => `≤ ${value}`,
  exclusiveMaximum: (value) => `< ${value}`,
  multipleOf: (value) => `a multiple of ${value}`,
  minLength: (value) => `length ≥ ${value}`,
  maxLength: (value) => `length ≤ ${value}`,
  minItems: (value) => `items ≥ ${value}`,
  maxItems: (value) => `items ≤ ${value}`,
  pattern: (value) => `/${value}/`,
}

function limitsOf(schema: unknown): string {
  const limits = Object.entries(LIMITS).flatMap(([key, say]) => listOf(own(schema, key)).map(String).map(say))
  const fallback = own(schema, 'default')
  return [
    ...limits,
    ...(fallback === undefined ? [] : [`default ${show(fallback)}`]),
    ...(own(schema, 'deprecated') === true ? ['deprecated'] : []),
  ].join(', ')
}

/** The fields that the schema itself spells out. What it refers to has a table of its own. */
function rowsOf(schema: unknown, prefix: string, certain = true): Row[] {
  if (!isFields(schema)) return []
  const required = listOf(schema.required)
  const fields = Object.entries((schema.properties ?? {}) as Fields).flatMap(([key, field]): Row[] => {
    const name = prefix ? `${prefix}.${key}` : key
    const row = { name, required: certain && required.includes(key), schema: field }
    return [{ ...row, description: own(field, 'description') }, ...rowsOf(field, name)]
  })
  const choices = [...listOf(schema.anyOf), ...listOf(schema.oneOf)].filter((one) => own(one, 'type') !== 'null')
  return [
    ...fields,
    ...listOf(schema.allOf).flatMap((part) => rowsOf(part, prefix, certain)),
    ...choices.flatMap((choice) => rowsOf(choice, prefix, certain && choices.length === 1)),
    ...rowsOf(schema.items, `${prefix}[]`),
    ...rowsOf(schema.additionalProperties, prefix ? `${prefix}.*` : '*'),
  ]
}

function table(rows: Row[]): Markup | false {
  const cells = ({ name, place, required, schema, description }: Row): Markup => {
    const limits = limitsOf(schema)
    return html`<tr>
      <th scope="row"><code data-find>${name}</code>
        <small>${place && `${place}, `}${required ? 'required' : 'optional'}</small></th>
      <td><span class="type">${typeLabel(schema)}</span>${limits && html` <small>${limits}</small>`}
        ${markdown(description)}</td>
    </tr>`
  }
  return (
    rows.length > 0 &&
    html`<table class="fields">
      <thead class="unseen"><tr><th scope="col">Name</th><th scope="col">Type and description</th></tr></thead>
      <tbody>${rows.map(cells)}</tbody>
    </table>`
  )
}

export const parameterTable = (parameters: Parameter[]): Part =>
  table(parameters.map((parameter) => ({ ...parameter, place: parameter.in })))

/** With `named`, a schema that only refers to another, or lists it, shows that one's fields. */
export function schemaTable(schema: Schema, named?: Map<string, Schema>): Part {
  const referred = (holder: unknown): Schema | undefined => named?.get(refName(holder) ?? '')
  const rows = [...rowsOf(schema, ''), ...rowsOf(referred(schema), ''), ...rowsOf(referred(own(schema, 'items')), '[]')]
  const isPlain = rows.length > 0 && own(schema, 'type') === 'object' && !COMBINERS.some((key) => own(schema, key))
  const parts = own(schema, 'properties') ? COMBINERS.flatMap((key) => listOf(own(schema, key)).filter(refName)) : []
  return [
    !isPlain &&
      html`<p><span class="type">${typeLabel(schema)}</span>${
        parts.length > 0 && [
          ', with ',
          between(
            'and',
            parts.map((part) => typeLabel(part)),
          ),
        ]
      }
        <small>${limitsOf(schema)}</small></p>`,
    table(rows),
  ]
}
