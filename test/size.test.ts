import { expect, test } from 'vitest'
import { pageSize } from '../scripts/page-size.ts'

test('our code in the page is at most 20 kB gzipped', () => {
  expect(pageSize()).toBeGreaterThan(10_000)
  expect(pageSize()).toBeLessThanOrEqual(20_000)
})
