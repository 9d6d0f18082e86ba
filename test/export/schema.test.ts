import { readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { Ajv } from 'ajv'
import { createMock } from 'entente'
import { load } from 'js-yaml'
import JSON5 from 'json5'
import { expect, test } from 'vitest'
import { SECTIONS } from '../../src/contract/keys/index.ts'
import { MATCHERS } from '../../src/values/template/compile.ts'
import { cases } from '../support/conformance.ts'
import { REPO } from '../support/folder.ts'

const schema = createRequire(import.meta.url)('entente/schema.json')
const { definitions } = schema
const ajv = new Ajv({ strictTypes: false, allowMatchingProperties: true })
const validate = ajv.compile(schema)
const errorsOf = (contracts) => (validate(contracts) ? '' : ajv.errorsText(validate.errors))
const keysOf = ({ properties }) =>
  Object.keys(properties)
    .filter((key) => !key.startsWith('x-'))
    .sort()

test.each(Object.entries(SECTIONS))('the keys of %s are those that check knows', (name, { keys }) => {
  // "when" is a function, which no data file can hold.
  expect(keysOf(definitions[name])).toEqual(keysOf({ properties: keys }).filter((key) => key !== 'when'))
})

test('the matchers and their keys are those of the engine', () => {
  const { evalContext: _, schema: __, bigint: ___, ...inData } = Object.fromEntries(MATCHERS)
  const described = definitions.matcher.allOf.flatMap((one) =>
    one.if.properties.$is.enum.map((name) => [name, keysOf(one.then)]),
  )
  expect(Object.fromEntries(described)).toEqual(
    Object.fromEntries(Object.entries(inData).map(([name, { keys }]) => [name, Object.keys(keys).sort()])),
  )
  expect(definitions.matcher.properties.$is.enum.toSorted()).toEqual(Object.keys(inData).sort())
})

test('the field types are those that a resource takes', () => {
  const types = definitions.field.then.enum
  const refusal = (type) => {
    try {
      return void createMock({ resource: { name: 'things', fields: { a: type } } })
    } catch (error) {
      return error.message
    }
  }
  expect(types.filter(refusal)).toEqual([])
  expect(refusal('money')).toContain('no field type')
})

test('every key has a description for the editor to show', () => {
  const holders = [...Object.values(definitions), ...definitions.matcher.allOf.map((one) => one.then)]
  const bare = holders.flatMap(({ properties = {} }) =>
    Object.keys(properties).filter((key) => !properties[key].description),
  )
  expect(bare).toEqual([])
})

test("agreed's contracts are valid", () => {
  expect(cases.map(({ name, contracts }) => [name, errorsOf(contracts)]).filter(([, errors]) => errors)).toEqual([])
})

test("the example's contracts are valid", () => {
  const folder = join(REPO, 'example/contracts')
  const files = readdirSync(folder).filter((name) => /^[^_.][^.]*\.(ya?ml|json5?)$/.test(name))
  const parse = (name) => (/\.ya?ml$/.test(name) ? load : JSON5.parse)(readFileSync(join(folder, name), 'utf8'))
  expect(files.length).toBeGreaterThan(1)
  expect(files.map((name) => errorsOf(parse(name)))).toEqual(files.map(() => ''))
})

test.each([
  '[./cart.yaml, { request: ./in.json, response: ./out.json, x-note: 1, $schema: a }]',
  '{ namespace: /v2, host: api.test, contracts: [{ resource: todos }, { namespace: /a, contracts: ./b }] }',
  'resource: { name: a, count: 2, fields: { b: [string], c: { d: { $is: email } } }, resource: [b, { name: c }] }',
  "resource: { name: a, get: [{ id: '*', request: { queries: { q: { match: a } } }, response: { seq: [{ json: 1 }] } }] }",
  '{ request: { path: { $is: regex, pattern: /a }, x-parameters: [{ name: q, in: query }] }, response: { delay: [1, 2s] } }',
  '{ request: { path: /a }, response: { body: { $ref: 1 } }, sequence: [{ patch: {} }, ~], quota: { limit: 5, per: 1m } }',
  '{ openapi: ./api.yaml, state: false, operations: { a: { request: { query: { b: 1 } }, response: { patch: {} } } } }',
])('it takes %s', (text) => {
  expect(errorsOf(load(text))).toBe('')
})

test.each([
  '{ request: { path: /a } }',
  '{ request: { method: GET }, response: {} }',
  '{ request: { path: /a, heders: {} }, response: {} }',
  '{ request: { path: /a }, response: { status: 99 } }',
  '{ request: { path: /a }, response: { patch: {} } }',
  '{ request: { path: /a }, response: { delay: soon } }',
  '{ request: { path: /a }, response: { body: [{ a: { $is: intger } }] } }',
  '{ request: { path: /a }, response: { body: { $is: list, of: { $is: integer, min: 1 } } } }',
  "{ request: { path: /a }, response: {}, scenarios: { 'a,b': {} } }",
  '{ namespace: /a, contracts: [{ resource: { name: a, fields: { b: strng } } }] }',
  '[{ title: nothing else }]',
  '[1]',
])('it refuses %s', (text) => {
  expect(validate(load(text))).toBe(false)
})
