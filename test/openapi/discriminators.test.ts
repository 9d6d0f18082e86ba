import { verify } from 'entente/node'
import { expect, test } from 'vitest'
import { served as listening } from '../support/http.ts'
import { answers, description, integer, list, object, ref, served, takes, text } from './described.ts'

const mapping = { card: ref('Card').$ref, bank: ref('Bank').$ref }
const common = object({ id: integer, kind: text }, ['kind'])
const subtypes = (parent) => ({
  Card: { allOf: [parent, object({ last4: text })] },
  Bank: { allOf: [parent, object({ iban: text })] },
})
const either = { oneOf: [ref('Card'), ref('Bank')] }
const parent = (more) => ({
  Method: { ...common, discriminator: { propertyName: 'kind', ...more } },
  ...subtypes(ref('Method')),
})

test.for([
  [
    'beside oneOf',
    ref('Method'),
    { Method: { ...either, discriminator: { propertyName: 'kind', mapping } }, ...subtypes(common) },
  ],
  ['on the parent, which the operations name', ref('Method'), parent({ mapping })],
  ['on the parent, whose subtypes the operations list', either, parent({ mapping })],
  [
    'on a parent that lists its subtypes',
    ref('Method'),
    { ...parent({ mapping }), Method: { ...parent({ mapping }).Method, ...either } },
  ],
  ['with no mapping', either, parent(), 'Card', 'Bank'],
  ['with no mapping, on a parent that is named', ref('Method'), parent(), 'Card', 'Bank'],
])('a discriminator %s picks the branch', async ([, method, schemas, card = 'card', bank = 'bank']) => {
  const paths = { '/methods': { get: answers(list(method)), post: takes(method, method) } }
  const { ask, body, contracts } = await served({ 'api.json': description(paths, schemas) })
  expect((await body('/methods')).slice(0, 2)).toEqual([
    { id: expect.any(Number), kind: card, last4: expect.any(String) },
    { id: expect.any(Number), kind: bank, iban: expect.any(String) },
  ])
  const post = (json) => ask('POST /methods', { json })
  expect((await post({ kind: bank, iban: 'NO93' })).body).toEqual({ id: expect.any(Number), kind: bank, iban: 'NO93' })
  expect((await post({ kind: card, last4: '4242', iban: 'NO93' })).body).toMatchObject({ kind: card, last4: '4242' })
  const wrong = await post({ kind: bank, last4: '4242' })
  expect([wrong.status, wrong.body.differences.map(({ field }) => field)]).toEqual([422, ['body.iban']])

  const drifted = { request: { path: '/methods' }, response: { body: [{ id: 1, kind: bank, last4: '4242' }] } }
  const { results } = await verify(contracts, { target: (await listening([drifted])).url })
  expect(results.flatMap(({ differences = [] }) => differences.map(({ field }) => field))).toContain('body[0].iban')
})

test('a tag that nobody lists is refused only where the description lists them all', async () => {
  const status = async (more) => {
    const paths = { '/pay': { post: takes(either, object({ ok: text })) } }
    const { ask } = await served({ 'api.json': description(paths, parent(more)) })
    return (await ask('POST /pay', { json: { kind: 'BANK_ACCOUNT', iban: 'NO93' } })).status
  }
  expect([await status({ mapping }), await status()]).toEqual([422, 200])
})
