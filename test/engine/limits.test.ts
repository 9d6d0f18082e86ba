import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { REPO } from '../support/folder.ts'
import { project } from '../support/project.ts'

test('in a heap of 256 MB, each input is answered, or refused with its limit', { timeout: 120_000 }, async () => {
  const args = ['--max-old-space-size=256', join(REPO, 'test/support/hostile.ts'), project().root]
  const { stdout } = await promisify(execFile)(process.execPath, args)
  const generates = /^500 .*generates more than 1000000 values/
  const expected = {
    documents: /^3000$/,
    json: /a\.json:1.*more than 2000000 values/,
    yaml: /a\.yaml:1.*more than 2000000 values/,
    heap: /do not fit in Node's heap limit/,
    regex: /^500 .*more than 100000 characters/,
    pattern: /^500 .*more than 100000 characters/,
    backtracking: /^200/,
    paragraphs: generates,
    emails: generates,
    copies: generates,
    items: generates,
    fields: generates,
    allOf: /^200 {"a":1}/,
    anyOf: /^422 .*body\.a: expected 1/,
    embedding: /^200 \[|^500 .*limit/,
    records: generates,
    batch: /^200 \[{"errors".*its batch generates more than 1000000 values/,
    longBatch: /at most 1000 operations/,
    deep: /^200 .*nests more than 100 deep/,
    deeper: /^200 .*nests more than 100 deep/,
    gzip: /^413 .*at most 32 MB/,
    body: /at most 2000000 values/,
  }
  expect(JSON.parse(stdout)).toEqual(
    Object.fromEntries(Object.entries(expected).map(([name, pattern]) => [name, expect.stringMatching(pattern)])),
  )
})

test('the answers that a load tries share one budget, and small ones are still checked', async () => {
  const rows = { $is: 'list', of: Array(900).fill(1), min: 1000, max: 1000 }
  const large = Array.from({ length: 4 }, (_, at) => ({ request: { path: `/${at}` }, response: { body: rows } }))
  const small = { request: { path: '/small' }, response: { body: 1, schema: { type: 'string' } } }
  const { output } = await project({ 'contracts/a.json': [...large, small] }).run(['check'])
  expect(output.match(/warning: The answer is not checked: its load generates more than 2000000/g)).toHaveLength(2)
  expect(output).toContain('error: The answer breaks its schema')
})
