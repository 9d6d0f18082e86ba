import { expect, test } from 'vitest'
import { pageSize } from '../scripts/page-size.ts'

test('our code in the page stays within its budget', async () => {
  expect(await pageSize()).toSatisfy((bytes) => bytes > 1000 && bytes <= 31_000)
})
