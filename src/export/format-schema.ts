/** `schema.json`, with which editors complete and check contract files. It follows from the keys and the matchers. */

import { ENTRY_KINDS } from '../contract/entries.ts'
import { SECTIONS } from '../contract/keys/index.ts'
import type { Key, Section } from '../contract/keys/section.ts'

import { FREE_KEY, ref } from '../contract/keys/section.ts'

import { DURATION } from '../contract/scalars.ts'
import { FIELD_TYPES } from '../contract/store.ts'
import type { Fields } from '../values/json.ts'
import { mapFields } from '../values/json.ts'
import type { MatcherKey } from '../values/matchers/define.ts'
import { MATCHERS } from '../values/template/compile.ts'

const TEMPLATE = ref('template')
const HELD = { template: TEMPLATE, templates: { type: 'array', items: TEMPLATE, minItems: 1 } }

/** From pairs, because the linter takes an object literal with a `then` for a promise. */
const when = (test: Fields, yes: Fields, no?: Fields): Fields =>
  Object.fromEntries([['if', test], ['then', yes], ...(no ? [['else', no]] : [])])

function objectSchema({ about, keys, needsOneOf }: Section): Fields {
  const inData = Object.entries(keys).filter(([, { schema }]) => schema)
  const required = inData.filter(([, key]) => key.required).map(([name]) => name)
  const dependencies = inData.flatMap(([name, { needs }]) => (needs ? [[name, [needs]]] : []))
  // Draft 7 ignores whatever stands beside a `$ref`.
  const described = ({ about: description, schema }: Key): Fields =>
    schema?.$ref ? { description, allOf: [schema] } : { description, ...schema }
  return {
    description: about,
    type: 'object',
    ...(required.length && { required }),
    ...(dependencies.length && { dependencies: Object.fromEntries(dependencies) }),
    ...(needsOneOf && { anyOf: needsOneOf.map((name) => ({ required: [name] })) }),
    properties: Object.fromEntries(inData.map(([name, key]) => [name, described(key)])),
    patternProperties: { [FREE_KEY.source]: true },
    additionalProperties: false,
  }
}

function matcherSchema(): Fields {
  const matchers = [...MATCHERS].filter(([, { needsCode, isInner }]) => !needsCode && !isInner)
  const asKey = ({ holds, ...key }: MatcherKey): Key => (holds ? { ...key, schema: HELD[holds] } : key)
  return {
    description: 'Checks a value in a request, and makes one in a response.',
    type: 'object',
    required: ['$is'],
    properties: { $is: { description: 'The kind of matcher.', enum: matchers.map(([name]) => name) } },
    allOf: matchers.map(([name, { keys }]) =>
      when({ properties: { $is: { enum: [name] } } }, objectSchema({ keys: mapFields(keys, asKey) })),
    ),
  }
}

function entrySchema(): Fields {
  const kinds = Object.entries(ENTRY_KINDS)
  return kinds.reduceRight<Fields>(
    (otherwise, [kind, marks]) => when({ anyOf: marks.map((key) => ({ required: [key] })) }, ref(kind), otherwise),
    { anyOf: kinds.map(([kind]) => ref(kind)) },
  )
}

export function formatSchema(): Fields {
  const matcherOr = (other: Fields): Fields => when({ type: 'object', required: ['$is'] }, ref('matcher'), other)
  const holding = (name: string): Fields => ({ items: ref(name), additionalProperties: ref(name) })
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Entente contracts',
    description: 'One entry or a list of them. An entry may also be the name of a file.',
    allOf: [ref('contracts')],
    definitions: {
      contracts: {
        type: ['object', 'array', 'string', 'null'],
        items: ref('contracts'),
        ...when({ type: 'object' }, ref('entry')),
      },
      entry: entrySchema(),
      ...mapFields(SECTIONS, objectSchema),
      field: when(
        { type: 'string' },
        { enum: Object.keys(FIELD_TYPES) },
        matcherOr({ type: ['object', 'array'], ...holding('field') }),
      ),
      template: matcherOr(holding('template')),
      matcher: matcherSchema(),
      duration: {
        anyOf: [
          { type: 'number', minimum: 0 },
          { type: 'string', pattern: DURATION.source },
        ],
      },
      fileName: { description: "A file name, from this file's folder.", type: 'string' },
    },
  }
}
