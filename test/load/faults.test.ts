import { describe, expect, test } from 'vitest'
import { project } from '../support/project.ts'
import { at, faultsOf } from './support.ts'

const bomb = [
  'a0: &a0 [x, x, x, x, x, x, x, x, x]',
  ...Array.from({ length: 12 }, (_, n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`),
].join('\n')

test.each(
  [
    ['a.yaml', 'request:\n  path: /a\nresponse:\n  status: abc', /a.yaml:4:3 "status" cannot be "abc". Write a number/],
    ['a.yaml', 'request:\n\tpath: /a', /a.yaml:2:\d+ This is not valid YAML.*not tabs/],
    ['a.yaml', '- request: { path: "/a/(" }\n  response: {}', /a.yaml:1:14 The path "\/a\/\(" cannot be parsed/],
    ['a.yaml', 'request: { path: /a }', /a.yaml:1:1 The agreement has no "response"/],
    ['a.yaml', 'name: not a contract', /got the keys name.*start its name with "_"/],
    [
      'a.yaml',
      'request: { path: /a }\nresponse:\n  body: { n: 1 }\nscenarios:\n  odd:\n    patch:\n      n: one',
      /a.yaml:7:7 The scenario "odd" does not fit.*unchecked/,
    ],
    [
      'a.yaml',
      'request: { path: /a }\nresponse:\n  schema: { $ref: nope.json }',
      /a.yaml:3:13 There is no file "nope.json"/,
    ],
    [
      'a.yaml',
      Buffer.from('request: { path: /a }\nresponse: { body: café }', 'latin1'),
      /a.yaml:2:22 These bytes are not valid text in the encoding UTF-8/,
    ],
    ['a.yaml', bomb, /expands to more than/],
    ['a.yaml', '&a [*a]', /inside its own anchor/],
    ['a.json', '['.repeat(50_000) + ']'.repeat(50_000), /nests more than 100 deep/],
    ['a.json', ' '.repeat(33 * 2 ** 20), /larger than 32 MB/],
    ['a.json5', "{\n  request: { path: '/a' }\n  response: {} }", /a.json5:3:3 This is not valid JSON5/],
    [
      'a.json5',
      "[{ request: { path: '/a' }, response: { body: {\n  n: { $is: 'intger' } } } }]",
      /a.json5:2:8 "intger" is no matcher. Did you mean "integer"/,
    ],
    ['a.ts', 'const a: number = 1\nexport default [a b]', /a.ts:2:19 This is not valid TypeScript/],
    ['a.ts', "type A = 1\n\nthrow new Error('boom')", /a.ts:3:7 Running this file failed: boom/],
    ['a.ts', "\nimport a from './gone'\nexport default a", /a.ts:2:1 Cannot find ".\/gone"/],
    [
      'a.ts',
      "export default {\n  request: { path: '/a' },\n  response: { delay: -1 },\n}",
      /a.ts:3:15 "delay" cannot be -1/,
    ],
    [
      'a.js',
      "const body = {}\nbody.body = body\nmodule.exports = { request: { path: '/a' }, response: { body } }",
      /holds itself/,
    ],
  ].map(([name, content, fault]) => ({ name, content, fault })),
)('$name: $fault', async ({ name, content, fault }) => {
  expect(await faultsOf({ [`contracts/${name}`]: content })).toEqual([expect.stringMatching(fault)])
})

test('all faults come at once, with cycles and missing files named', async () => {
  const faults = await faultsOf({
    'contracts/a.yaml': '- b.yaml\n- ./oders.yaml',
    'contracts/b.yaml': '- a.yaml',
    'contracts/c.yaml':
      '- { id: x, request: { path: /a, method: 1 }, response: { fault: yes } }\n- { id: x, request: { path: /b }, response: {} }',
    'contracts/orders.yaml': at('/orders'),
  })
  expect(faults).toEqual([
    expect.stringMatching(/a.yaml:2:3 There is no file ".\/oders.yaml". Did you mean ".\/orders.yaml"/),
    expect.stringMatching(/b.yaml:1:3 .*cycle: \S*a.yaml → \S*b.yaml → \S*a.yaml/),
    expect.stringContaining('"method" cannot be 1'),
    expect.stringContaining('"fault" cannot be "yes"'),
    expect.stringMatching(/c.yaml:2:5 The id "x" is taken/),
  ])
})

describe('entente check', () => {
  const check = (contracts, ...flags) => project({ 'contracts/a.json': contracts }).run(['check', ...flags])

  test('shows the place, an excerpt and a remedy, and exits with 1', async () => {
    const { code, stdout } = await project({
      'contracts/a.yaml': 'request: { path: /a }\nresponse: { status: 99 }',
    }).run(['check'])
    expect([code, stdout]).toEqual([
      1,
      `contracts/a.yaml:2:13 error: "status" cannot be 99.
  1 | request: { path: /a }
  2 | response: { status: 99 }
    |             ^
  Write a number from 200 to 599, or a placeholder.

1 agreement, 1 error, 0 warnings
`,
    ])
  })

  test('warns, and still exits with 0 unless told otherwise', async () => {
    const contracts = [
      {
        request: { path: '/a/:id', params: {}, heders: {} },
        response: { body: ['{:idd}', '{parseint:id}'], schema: { type: 'text' }, activate: 'nope' },
        resource: 'x',
      },
      { request: { path: '/a/:key', query: { q: 1 } }, response: { body: { $is: 'integer', min: 1 } } },
      at('/b/:x/:y'),
      at('/b/:x/end'),
      at('/c/{id}'),
      at('/twice'),
      at('/twice'),
    ]
    const { code, stdout } = await check(contracts)
    for (const part of [
      'Did you mean "headers"?',
      '"params" is no key',
      '"resource" is no key',
      'Did you mean {:id}?',
      'Did you mean "parseInt"?',
      'schema is invalid',
      'a scenario "nope"',
      '"min" is no key',
      '"GET /a/:key" can never win',
      '"GET /b/:x/end" can never win',
      '"GET /twice #2" can never win: "GET /twice"',
      'Write :id',
    ]) {
      expect(stdout).toContain(part)
    }
    expect([code, (await check(contracts, '--fail-on-warning')).code]).toEqual([0, 1])
  })

  test('has nothing to say of agreements that can each win', async () => {
    const book = (more) => ({ request: { path: '/book/:id', ...more }, response: { body: 'a{/b}{?c} {:id}' } })
    const contracts = [
      book({ query: { q: '{:q}' } }),
      book({ headers: { a: 1 } }),
      book({ values: { id: 1 } }),
      book({ values: { id: 404 } }),
      at('/book/search'),
      { resource: 'book' },
    ]
    expect((await check(contracts)).stdout).toBe('11 agreements, 0 errors, 0 warnings\n')
  })

  test('fails an answer that breaks its schema', async () => {
    const { code, stdout } = await check({
      request: { path: '/a' },
      response: { body: { n: 'x' }, schema: { properties: { n: { type: 'number' } } } },
    })
    expect([code, stdout]).toEqual([1, expect.stringContaining('breaks its schema. body.n')])
  })
})
