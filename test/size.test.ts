import { expect, test } from 'vitest'
import { pageDownloads } from '../scripts/page-size.ts'

/** A little above what it is, so that growth is a decision. */
const BUDGET = 179_000

test('a page with plain contracts stays within its budget of gzipped bytes', () => {
  const downloads = pageDownloads()
  expect([...downloads.keys()].join()).toMatch(/msw-.*panel-host-|panel-host-.*msw-/)
  expect([...downloads.values()].reduce((sum, size) => sum + size)).toBeLessThanOrEqual(BUDGET)
})
