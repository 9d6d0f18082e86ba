/** The keys that say which requests an agreement answers. */
import { isFields, isRegExp, isText, listOf } from '../../values/json.ts'
import { isMatcher } from '../../values/matchers/define.ts'
import {
  FLAG,
  HEADERS,
  isName,
  objectOf,
  oneOrMany,
  ref,
  SCHEMA,
  type Section,
  TEMPLATE,
  TEMPLATES,
  TEXT,
} from './section.ts'

const METHOD = /^\s*[A-Za-z-]+\s*$/
const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS']
const PLACES: unknown[] = ['path', 'query', 'header', 'cookie']
const STYLES = [
  'form',
  'simple',
  'label',
  'matrix',
  'spaceDelimited',
  'pipeDelimited',
  'tabDelimited',
  'deepObject',
  'json',
]
const EACH = 'Each is a literal, a text with placeholders or a matcher.'

export const request: Section = {
  keys: {
    method: {
      about: 'A method or a list of them, in any letter case.',
      schema: { default: 'GET', ...oneOrMany({ type: 'string', pattern: METHOD.source, examples: METHODS }) },
      rule: [
        (value) => listOf(value).every((name) => isText(name) && METHOD.test(name)),
        'a method such as GET, or a list of them',
      ],
    },
    host: {
      about: 'Such as api.shop.test, with an optional port. "*." in front takes any subdomain. By default any origin.',
      schema: { type: 'string' },
      rule: [isText, 'a host such as api.shop.test'],
    },
    path: {
      about: 'Such as /orders/:id. Also a list of segments, or a regex matcher whose groups bind {:0}, {:1} and so on.',
      schema: {
        anyOf: [
          { ...TEXT.schema, minLength: 1 },
          { type: 'array', items: TEXT.schema },
          { allOf: [ref('matcher'), { properties: { $is: { const: 'regex' } } }] },
        ],
      },
      rule: [
        (value) => isRegExp(value) || (isMatcher(value) ? value.$is === 'regex' : listOf(value).every(isName)),
        'a path such as /orders/:id, a list of segments or a regex',
      ],
      required: true,
    },
    headers: { about: `Headers that the request must have. ${EACH}`, ...HEADERS },
    query: {
      about: `Query keys that the request must have. ${EACH}`,
      schema: { ...TEMPLATES.schema, type: ['object', 'string'] },
      rule: [(value) => isFields(value) || isText(value), 'an object of names and values'],
      template: true,
    },
    cookies: { about: 'Cookies that the request must have.', ...TEMPLATES },
    body: { about: 'Fields that the body must have. It may have others too.', ...TEMPLATE },
    values: { about: 'An example for each placeholder: what "entente verify" sends.', ...TEMPLATES },
    schema: {
      about: 'The JSON Schema of the body, or the name of its file. A body that breaks it gets a 422.',
      ...SCHEMA,
    },
    schemas: {
      about: 'For a media type such as multipart/form-data, the schema that takes the place of "schema".',
      schema: objectOf(SCHEMA.schema ?? {}),
      rule: [isFields, 'an object whose keys are media types'],
    },
    optionalBody: { about: 'The request may have no body, or an empty form, although it has a "schema".', ...FLAG },
    parameters: {
      about: 'Parameters with their schemas. They do not change what matches: a request that breaks one gets a 422.',
      schema: { type: 'array', items: ref('parameter') },
      rule: [
        (value) =>
          Array.isArray(value) && value.every((one) => isFields(one) && isText(one.name) && PLACES.includes(one.in)),
        'a list of { name, in, schema }, where "in" is path, query, header or cookie',
      ],
      holds: 'parameter',
    },
    when: {
      about: 'A further condition.',
      rule: [(value) => typeof value === 'function', 'a function of the request, in a JS or TS contract'],
    },
    'x-parameters': {
      about: 'Describes parameters for the types and the reference page. It does not change what matches.',
      schema: { type: 'array', items: ref('parameter') },
    },
  },
}

export const parameter: Section = {
  keys: {
    name: { about: 'As it stands in the path, the query, the headers or the cookies.', ...TEXT, required: true },
    in: { about: 'Where it is sent.', schema: { enum: PLACES }, required: true },
    required: { about: 'One that the request pattern asks for is required whatever this says.', ...FLAG },
    type: {
      about: 'A JSON Schema type.',
      schema: { type: 'string', examples: ['string', 'integer', 'number', 'boolean', 'array', 'object'] },
    },
    schema: { about: 'The JSON Schema of its value, or the name of its file.', ...SCHEMA },
    style: { about: 'How a list or an object is written, as in OpenAPI.', schema: { enum: STYLES } },
    explode: { about: 'Whether each item or field is a parameter of its own.', ...FLAG },
    example: { about: 'What "entente verify" sends.', schema: {} },
    description: { about: 'Markdown.', ...TEXT },
  },
}
