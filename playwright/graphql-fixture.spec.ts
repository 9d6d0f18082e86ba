import { expect, test } from 'entente/playwright'
import { GET_USER, schema } from '../test/graphql/blog.ts'

test.use({ entente: { contracts: [{ graphql: '/graphql', schema, operations: { GetUser: {} } }] } })

test('a test asks which variables an operation was sent', async ({ page, mock }) => {
  await page.route('http://app.test/', (route) => route.fulfill({ contentType: 'text/html', body: '' }))
  await page.goto('http://app.test/')
  const search = String(new URLSearchParams({ query: GET_USER, variables: '{"id":"7"}' }))
  const { data } = await page.evaluate(async (search) => (await fetch(`/graphql?${search}`)).json(), search)
  expect(data.user.id).toBe('7')
  await expect(mock).toHaveBeenRequested('GetUser', { variables: { id: '7' }, times: 1 })
  const other = expect(mock).toHaveBeenRequested('GetUser', { variables: { id: 7 }, timeout: 1 })
  await expect(other).rejects.toThrow(/variables\.id/)
})
