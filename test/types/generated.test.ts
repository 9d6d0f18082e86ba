import { expect, test } from 'vitest'
import { cases } from '../support/conformance.ts'
import { project } from '../support/project.ts'
import { compile, fixtures } from './compile.ts'

const string = { type: 'string' }
const number = { type: 'number' }
const object = (properties, more) => ({ type: 'object', properties, required: Object.keys(properties), ...more })
const ODD = 'a"b\\c */ `x` \u2028\n__proto__'

const SCHEMAS = [
  [{ type: ['integer', 'null'] }, 'number | null'],
  [{ enum: ['a', 1, null, true, [1], { a: 'b' }] }, `'a' | 1 | null | true | [1] | { a: 'b' }`],
  [{ const: -1.5 }, '-1.5'],
  [true, 'unknown'],
  [{ type: 'object' }, '{ [key: string]: unknown }'],
  [{ additionalProperties: number }, '{ [key: string]: number }'],
  [{ patternProperties: { '^x': string }, additionalProperties: false }, '{ [key: string]: string }'],
  [object({ a: string }, { additionalProperties: number }), '{ a: string; [key: string]: unknown }'],
  [{ items: { oneOf: [string, number] } }, '(string | number)[]'],
  [
    { allOf: [object({ a: string }), { anyOf: [object({ b: number }), object({ c: number })] }] },
    '{ a: string } & ({ b: number } | { c: number })',
  ],
  [{ properties: { a: { ...string, required: true }, b: { type: 'any' } } }, '{ a: string; b?: unknown }'],
  [{ id: 'old', items: [string, number], additionalItems: false, minItems: 1 }, '[string, number?]'],
  [{ prefixItems: [string], items: number, minItems: 1 }, '[string, ...number[]]'],
  [{ ...string, enum: ['a'], nullable: true }, `'a' | null`],
  [object({ $ref: string, definitions: number, type: string }), '{ $ref: string; definitions: number; type: string }'],
  [{ items: { $ref: '#here' }, $defs: { a: { $anchor: 'here', ...number } } }, 'number[]'],
  [{ items: { $ref: '#old' }, definitions: { a: { id: '#old', ...string } } }, 'string[]'],
  [
    { items: { $ref: 'https://shop.test/flag' }, $defs: { a: { $id: 'https://shop.test/flag', type: 'boolean' } } },
    'boolean[]',
  ],
  [{ $ref: '#/definitions/a~1b%20c', definitions: { 'a/b c': string } }, 'string'],
  [{ $ref: '#/definitions/stores', definitions: { stores: number } }, 'number'],
  [{ properties: { next: { $ref: '#' } } }, 'Chain'],
  [{ anyOf: [string, { type: 'array', items: { $ref: '#' } }] }, 'Nested'],
  ['./_author.yaml', 'Author'],
  [{ items: { $ref: './_book.json' } }, 'Book[]'],
  [object({ [ODD]: { const: ODD, description: ODD } }), `{ ${JSON.stringify(ODD)}: ${JSON.stringify(ODD)} }`],
]

const is = ($is, keys) => ({ $is, ...keys })
const TEMPLATES = [
  [{ a: 'x', b: 1, c: true, d: null, e: [] }, '{ a: string; b: number; c: boolean; d: unknown; e: unknown[] }'],
  [
    [
      { a: 1, b: null },
      { a: 'x', b: true, c: 1 },
    ],
    '{ a: number | string; b: boolean | null; c?: number }[]',
  ],
  [['{parseInt:id}', '{unixtime:now}', '{randomInt:1-6}'], 'number[]'],
  [
    { id: '{:id}', line: 'no. {:id}', user: '{:user}', who: '{:nobody}' },
    '{ id: number | string; line: string; user: { age: number }; who: unknown }',
  ],
  [['{:rows.0}', '{:rows.1-last}'], '{ n: number }[]'],
  [{ pick: '{:pick}' }, `{ pick: 'a' | 2 }`],
  [['date', 'text', 'name', 'email', 'phone', 'address', 'uuid4'].map((kind) => is(kind)), 'string[]'],
  [is('list', { of: { a: is('optional', { of: is('integer') }) } }), '{ a?: number }[]'],
  [is('anyOf', { values: ['open', null, is('float'), { a: 1 }] }), `'open' | null | number | { a: number }`],
  [is('like', { of: { a: is('boolean'), b: is('sum', { values: [1] }) } }), '{ a: boolean; b: number }'],
  [
    { a: is('jsonpath', { path: '$.req.path' }), b: is('value', { stub: 1, test: 'x' }) },
    '{ a: unknown; b: number | string }',
  ],
]
const values = { user: { age: 3 }, rows: [{ n: 1 }, { n: 2 }], pick: is('anyOf', { values: ['a', 2] }) }

const OTHERS = [
  {
    id: 'search',
    request: {
      method: 'POST',
      path: '/shops/:shop/:page?',
      query: { sort: 'asc', n: '{:n}', q: '{:q}', dry: is('optional', { of: is('boolean') }), gone: null },
      body: { kind: 'tea', count: '{:n}', any: '{:any}', like: is('like', { of: 'x' }) },
      values: { shop: 7, n: 1 },
      'x-parameters': [
        { name: 'ids[]', in: 'query', type: 'array' },
        { name: 'page', in: 'path', type: 'integer' },
      ],
    },
    response: { status: 204 },
  },
  {
    id: 'me',
    request: { path: '/me' },
    response: { status: 401, body: { error: 'x' } },
    scenarios: { in: { status: 200, body: { name: 'x' } } },
  },
  { id: 'file', request: { path: '/file' }, response: { file: './_author.yaml' } },
  { id: 'invalid', request: { path: '/invalid' }, response: { schema: { type: 'strng' }, body: [1] } },
  {
    id: 'endless',
    request: {
      path: '/endless',
      schema: {
        $ref: '#/$defs/a',
        $defs: { a: { allOf: [{ $ref: '#/$defs/b' }], ...string }, b: { anyOf: [{ $ref: '#/$defs/a' }, number] } },
      },
    },
    response: {},
  },
  { id: ODD, title: ODD, request: { path: '/odd' }, response: {}, scenarios: { [ODD]: {} } },
  { request: { path: '/twice' }, response: { body: 1 } },
  { request: { path: '/twice' }, response: { body: 'x' } },
  {
    resource: {
      name: 'posts',
      records: [
        { id: 'a', tag: null },
        { id: 'b', tag: 'x', top: true },
      ],
      resource: 'notes',
    },
  },
]
const EXPECTED = [
  [`Agreements['search']['params']`, '{ shop: number; page?: number }'],
  [`Agreements['search']['query']`, `{ sort: 'asc'; n: number; q: string; dry?: boolean; 'ids[]'?: unknown[] }`],
  [`Agreements['search']['body']`, `{ kind: 'tea'; count: number; any: unknown; like: string }`],
  [`Agreements['search']['response']`, 'undefined'],
  [`Agreements['me']['response']`, '{ name: string }'],
  [`Agreements['file']['response']`, 'ArrayBuffer'],
  [`Agreements['invalid']['response']`, 'number[]'],
  [`Agreements['endless']['body']`, 'string'],
  [`Agreements[${JSON.stringify(ODD)}]['scenarios']`, JSON.stringify(ODD)],
  [`Agreements['GET /twice #2']['response']`, 'string'],
  [`Stores['posts']`, '{ id: string; tag: string | null; top?: boolean }'],
  [`Agreements['GET /posts/:postId/notes']['response']`, '{ id: number; postId: string }[]'],
  [`Agreements['PATCH /posts/:id']['body']`, '{ id?: string; tag?: string | null; top?: boolean | null }'],
  ...SCHEMAS.map(([, type], at) => [`Agreements['schema ${at}']['response']`, type]),
  ...TEMPLATES.map(([, type], at) => [`Agreements['template ${at}']['response']`, type]),
]

test('schemas, templates and requests get the types that they stand for', async () => {
  const folder = project({
    ...fixtures('same.ts'),
    'contracts/_author.yaml': 'required: [books]\nproperties: { books: { items: { $ref: ./_book.json } } }',
    'contracts/_book.json': { properties: { author: { $ref: './_author.yaml' } } },
    'contracts/all.json': [
      ...SCHEMAS.map(([schema], at) => ({ id: `schema ${at}`, request: { path: `/s${at}` }, response: { schema } })),
      ...TEMPLATES.map(([body], at) => ({
        id: `template ${at}`,
        request: { path: `/t${at}/:id`, values: { id: 7 } },
        response: { body, values },
      })),
      ...OTHERS,
    ],
    'check.ts': [
      `import type { Agreements, Stores } from './entente.js'; import { same } from './same.js'`,
      'type Chain = { next?: Chain }; type Nested = string | Nested[]',
      'type Author = { books: Book[] }; type Book = { author?: Author }',
      ...EXPECTED.map(([actual, expected]) => `same<${actual}, ${expected}>(true)`),
    ].join('\n'),
  })
  expect(await folder.run(['types'])).toMatchObject({ code: 0, stderr: '' })
  const errors = await compile(folder)
  expect(errors.map((error) => EXPECTED[/^check\.ts\((\d+)/.exec(error)?.[1] - 4] ?? error)).toEqual([])
})

test("the answers that agreed's contracts give fit their generated types", async () => {
  const single = cases.filter(({ contracts }) => contracts.length === 1)
  const answers = single.flatMap(({ ask }, at) =>
    ask.flatMap(({ expect: { status, json } }) =>
      status < 300 && json !== undefined ? `fits<Agreements['case ${at}']['response']>(${JSON.stringify(json)})` : [],
    ),
  )
  const folder = project({
    'contracts.json': single.map(({ contracts }, at) => ({ ...contracts[0], id: `case ${at}` })),
    'check.ts': [
      `import type { Agreements } from './entente.js'; declare function fits<T>(value: T): void`,
      ...answers,
    ].join('\n'),
  })
  expect(answers.length).toBeGreaterThan(20)
  expect(await folder.run(['types', 'contracts.json'])).toMatchObject({ code: 0 })
  expect(await compile(folder)).toEqual([])
})
