import { describe, expect, test } from 'vitest'
import { bodyOf, send } from '../support/send.ts'
import { at, idsOf, mockOf } from './support.ts'

describe('folders and names', () => {
  test('a folder loads in name order, without hidden files and those that are referred to', async () => {
    const files = {
      'contracts/b.json5': "{ request: './parts/request', response: 'parts/response.yaml' }",
      'contracts/a.yaml': 'request: { path: /a }\nresponse: { file: data.json, schema: user.json }',
      'contracts/c/deep.YML': at('/c'),
      'contracts/d/index.json': "['./listed'] // JSON5",
      'contracts/d/listed.yaml': at('/d'),
      'contracts/d/unlisted.yaml': at('/no'),
      'contracts/_draft.yaml': at('/no'),
      'contracts/data.json': [1],
      'contracts/user.json': { type: 'array' },
      'contracts/parts/request.json': { path: '/b' },
      'contracts/parts/response.yaml': 'body: b',
      'contracts/README.md': '# Notes',
      'contracts/types.d.ts': 'export type A = 1',
    }
    expect(await idsOf(files)).toEqual(['GET /a', 'GET /b', 'GET /c', 'GET /d'])
  })

  test("a name is tried from its file's folder, then from the entry's", async () => {
    const files = {
      'api/agreed.js': "module.exports = ['./users/list', { namespace: '/v2', contracts: ['more'] }]",
      'api/users/list.yaml': '- near\n- users/far.json',
      'api/users/near.json': at('/near'),
      'api/near.json': at('/wrong'),
      'api/users/far.json': at('/far'),
      'api/more/x.json': at('/x'),
    }
    expect(await idsOf(files, 'api/agreed')).toEqual(['GET /near', 'GET /far', 'GET /v2/x'])
  })

  test('a file that another lists is loaded once', async () => {
    const files = {
      'contracts/a.yaml': 'namespace: /v2\ncontracts: [b.yaml, sub]',
      'contracts/b.yaml': at('/b'),
      'contracts/sub/c.yaml': at('/c'),
    }
    expect(await idsOf(files)).toEqual(['GET /v2/b', 'GET /v2/c'])
  })

  test('response.file arrives byte for byte', async () => {
    const bytes = Uint8Array.from({ length: 256 }, (_, n) => n)
    const mock = await mockOf({
      'contracts/a.yaml': 'request: { path: /a }\nresponse: { file: ./a.PDF }',
      'contracts/a.PDF': bytes,
    })
    const response = await mock.handle(new Request('http://app.test/a'))
    expect([response.headers.get('content-type'), new Uint8Array(await response.arrayBuffer())]).toEqual([
      'application/pdf',
      bytes,
    ])
  })

  test('schemas refer to files, in cycles and across drafts', async () => {
    const mock = await mockOf({
      'contracts/a.yaml':
        'request: { method: POST, path: /a, schema: schemas/user.yaml }\nresponse: { schema: { $ref: "schemas/all.json#/definitions/team" } }',
      'contracts/schemas/user.yaml':
        '$id: https://a.test/user\ntype: object\nrequired: [name]\nproperties: { name: { $ref: "#/$defs/name" }, team: { $ref: "all.json#/definitions/team" } }\n$defs: { name: { type: string } }',
      'contracts/schemas/all.json': {
        $schema: 'http://json-schema.org/draft-04/schema#',
        definitions: { team: { type: 'object', required: ['lead'], properties: { lead: { $ref: './user.yaml' } } } },
      },
    })
    expect((await bodyOf(mock, 'POST /a', { json: { name: 'a' } })).lead.name).toEqual(expect.any(String))
    expect(mock.calls()[0].breaches).toBeUndefined()
    expect((await bodyOf(mock, 'POST /a', { json: { name: 'a', team: { lead: { name: 1 } } } })).error).toContain(
      'body.team.lead.name',
    )
  })
})

describe('files as people save them', () => {
  const yaml = 'request:\n  path: /a\nresponse:\n  status: 201\n  body:\n    text: |\n      é\n      b\n'
  const utf16 = (text) => Buffer.from(text, 'utf16le')
  const sources = {
    'a.yaml': yaml,
    'A.JSON5': "{ request: { path: '/a' },\n response: { status: 201, body: { text: 'é\\nb\\n' } } }",
    'a.ts': 'export default {\n request: { path: "/a" }, response: { status: 201, body: { text: `é\nb\n` } } }',
  }
  const savings = {
    'a byte-order mark': (text) => `\ufeff${text}`,
    CRLF: (text) => text.replaceAll('\n', '\r\n'),
    'UTF-16 LE': (text) => utf16(`\ufeff${text}`),
    'UTF-16 BE': (text) => utf16(`\ufeff${text}`).swap16(),
    'UTF-16 with no mark': utf16,
    'a status as text': (text) => text.replace('201', '"201"'),
    'no leading slash': (text) => text.replace('/a', 'a'),
    'a whole URL': (text) => text.replace('/a', 'http://app.test/a'),
  }

  test.each(Object.keys(sources).flatMap((name) => Object.keys(savings).map((saving) => [name, saving])))(
    '%s with %s',
    async (name, saving) => {
      const mock = await mockOf({ [`contracts/${name}`]: savings[saving](sources[name]) })
      expect(await send(mock, '/a')).toMatchObject({ status: 201, body: { text: 'é\nb\n' } })
    },
  )

  test('anchors, merge keys, several documents, empty files, and words that stay text', async () => {
    const mock = await mockOf({
      'contracts/a.yaml': `- request: { path: /a }
  response: &ok { status: 202, body: { day: 2024-01-31, answer: no, y: on } }
- request: { path: /b }
  response: { <<: *ok, status: 203 }
---
---
request: { path: "/c/:id" }
response:
  body:
    id: {:id}
    meta: { 'og:title': null }
`,
      'contracts/empty.yaml': '',
      'contracts/comment.yaml': '# later',
      'contracts/empty.json': '// later\n',
      'contracts/empty.ts': '',
    })
    expect(await send(mock, '/b')).toMatchObject({ status: 203, body: { day: '2024-01-31', answer: 'no', y: 'on' } })
    expect(await bodyOf(mock, '/c/7')).toEqual({ id: '7', meta: { 'og:title': null } })
    expect(mock.agreements().map(({ source }) => source.line)).toEqual([1, 3, 7])
  })
})
