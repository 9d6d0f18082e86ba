import { readFileSync, symlinkSync } from 'node:fs'
import { expect, test } from 'vitest'
import { devServer } from './server.ts'

const BODY = { n: 2, note: 'Hello {:name},\n\n  twice' }
const real = { name: 'real', scenarioOf: 'GET /a', path: '/a', response: { body: BODY } }
const HALVES = 'request: { path: /a }\nresponse: { body: { n: 1, note: x } }\n'
const JSON_HALVES = { request: { path: '/a' }, response: { body: { n: 1, note: 'x' } } }

/** Whether `text` holds all of `original`, in order. */
function onlyGrew(original, text) {
  let at = 0
  for (const character of text) if (character === original[at]) at++
  return at === original.length
}

test.for(['a.yaml', 'a.json', 'a.json5'])('a long integer that is saved into %s keeps its digits', async (name) => {
  const { post, port, answer } = await devServer({
    [`contracts/${name}`]: name === 'a.yaml' ? HALVES : JSON.stringify(JSON_HALVES),
  })
  const body = '{"n":1234567890123456789,"note":"x"}'
  const request = JSON.stringify({ method: 'GET', url: `http://127.0.0.1:${port}/a` })
  const response = `{"status":200,"headers":{"content-type":"application/json"},"body":${body}}`
  await post('save', `{"name":"real","scenarioOf":"GET /a","request":${request},"response":${response}}`)
  expect(await (await answer('/a', undefined, ['real'])).text()).toBe(body)
})

test.for([
  ['one YAML agreement', 'a.yaml', `# Top\n${HALVES}# End`],
  ['a byte-order mark and CRLF', 'a.yaml', `\ufeff${HALVES.replaceAll('\n', '\r\n')}`],
  ['several documents', 'a.yml', `${HALVES}---\n${HALVES.replace('/a', '/b')}`],
  ['a flow mapping', 'a.yaml', '- { request: { path: /a }, response: { body: { n: 1, note: x } } } # Kept\n'],
  [
    'a namespace, beside other scenarios',
    'a.yaml',
    `- namespace: /
  contracts:
    - 'request': { path: /a } # Kept
      scenarios:
        gone:
          status: 404

      # Of the response
      response:
        body: { n: 1, note: x }

    # Of the next
    - { request: { path: /b }, response: {} }
`,
  ],
  ['JSON', 'a.json', JSON.stringify([JSON_HALVES], null, 2)],
  ['JSON on one line', 'a.json', JSON.stringify({ ...JSON_HALVES, scenarios: {} })],
  ['JSON5', 'a.json5', `{\n  request: { path: '/a' },\n  response: { body: { n: 1, note: 'x' } }, // Kept\n}\n`],
])('a scenario is inserted into %s', async ([, name, text]) => {
  const { save, read, answer } = await devServer({ [`contracts/${name}`]: text })
  expect(await save(real)).toEqual({
    status: 200,
    source: expect.objectContaining({ file: `contracts/${name}` }),
    notes: [],
  })
  expect((await save({ ...real, name: 'second' })).paste).toBeUndefined()
  const after = read(`contracts/${name}`)
  expect(onlyGrew(text, after), after).toBe(true)
  if (text.includes('\r')) expect(after).not.toMatch(/[^\r]\n/)
  if (name.endsWith('.json')) expect(JSON.stringify(JSON.parse(after))).toContain('"second"')
  expect(await (await answer('/a', undefined, ['real'])).json()).toEqual(BODY)
  expect(await (await answer('/a')).json()).toEqual({ n: 1, note: 'x' })
})

test('the scenario goes at the end of its agreement, and says when it has drifted', async () => {
  const first = '- request: { path: /a }\n  response: { body: { n: 1 } } # Kept\n'
  const next = '\n# Next\n- { request: { path: /b }, response: {} }\n'
  const { save, read } = await devServer({ 'contracts/a.yaml': first + next })
  const { notes } = await save({ ...real, response: { body: { n: 'two' } } })
  expect(notes).toEqual([expect.stringContaining('unchecked: true')])
  const scenario = "  scenarios:\n    real:\n      status: 200\n      body:\n        'n': two\n      unchecked: true\n"
  expect(read('contracts/a.yaml')).toBe(first + scenario + next)
})

test.for([
  ['code', 'a.js', `export default ${JSON.stringify(JSON_HALVES)}`],
  ['UTF-16', 'a.yaml', Buffer.from(`\ufeff${HALVES}`, 'utf16le')],
  ['a resource', 'a.yaml', 'resource: a'],
  [
    'scenarios that an alias shares',
    'a.yaml',
    '- request: { path: /a }\n  response: {}\n  scenarios: &all\n    gone: { status: 404 }\n- { request: { path: /b }, response: {}, scenarios: *all }\n',
  ],
])('a file with %s is left as it is', async ([, name, content]) => {
  const { save, path } = await devServer({ [`contracts/${name}`]: content })
  expect((await save(real)).paste).toContain('real:')
  expect(readFileSync(path(`contracts/${name}`))).toEqual(Buffer.from(content))
})

test('the text to paste works where it is put', async () => {
  const code = (first) => `export default { ${first} ${JSON.stringify(JSON_HALVES).slice(1)}`
  const { save, write, answer } = await devServer({ 'contracts/a.js': code('') })
  write({ 'contracts/a.js': code((await save(real)).paste) })
  expect(await (await answer('/a', undefined, ['real'])).json()).toEqual(BODY)
})

test('a file that is linked into the folder is left as it is', async () => {
  const { save, path, read } = await devServer({ 'shared/a.yaml': HALVES, 'contracts/none.yaml': '' })
  symlinkSync(path('shared/a.yaml'), path('contracts/a.yaml'))
  expect((await save(real)).notes).toEqual([expect.stringContaining('outside the contracts folder')])
  expect(read('shared/a.yaml')).toBe(HALVES)
})

test('a taken or impossible name, and an unknown agreement, are refused', async () => {
  const text = `${HALVES}scenarios: { gone: { status: 404 } }\n`
  const { save, read } = await devServer({ 'contracts/a.yaml': text })
  const changes = [{ name: 'gone' }, { name: 'live' }, { name: 'a,b' }, { scenarioOf: 'other' }]
  const results = await Promise.all(changes.map((change) => save({ ...real, ...change })))
  expect(results.map(({ status }) => status)).toEqual([409, 409, 400, 404])
  expect(read('contracts/a.yaml')).toBe(text)
})
