/** A JSON Schema as a part of a template, such as one field of a store that a schema describes. */
import { plainDifference } from '../difference.ts'
import { type Fields, showPath } from '../json.ts'
import { isAvailable, library } from '../lazy.ts'
import { between } from '../random.ts'
import { alternativesOf } from '../schema/alternatives.ts'
import type { Traits } from '../template/template.ts'
import { defineMatcher, type Matcher } from './define.ts'

function scalarType(schema: Fields): Traits['type'] {
  const types = new Set(
    alternativesOf(schema, [schema]).flatMap(({ types }) => types.map((type) => type.replace('integer', 'number'))),
  )
  return (['number', 'boolean', 'string'] as const).find((type) => types.has(type))
}

/** This matcher is not public: a contract writes `schema` on the store. */
export const fitting: (schema: Fields) => Matcher = defineMatcher<{ schema: Fields }>('schema', {
  keys: { schema: { about: 'The JSON Schema that the value fits.', required: true } },
  needsCode: true,
  fromArguments: (schema: Fields) => ({ schema }),
  traits: ({ schema }) => ({ type: scalarType(schema), schema, wrapper: true, library: 'schema' }),
  make: ({ schema }, { random }) => library('schema').sample(schema, random, { index: between(random, 1, 1000) }),
  check({ schema }, { actual, path, how }) {
    if (!isAvailable('schema')) return []
    const { validate, fromForm } = library('schema')
    return validate(schema, how.text ? fromForm(schema, actual) : actual, showPath(path)).map(plainDifference)
  },
  describe: ({ schema }, { adopt }) => adopt?.(schema) ?? schema,
})
