import { expect, test } from 'vitest'
import { pageDownloads } from '../scripts/page-size.ts'

/** What version 0.1.0 downloaded. */
const BUDGET = 96_457

test('a page with plain contracts stays within its budget of gzipped bytes', () => {
  const downloads = pageDownloads()
  expect([...downloads.keys()].join()).toMatch(/msw-.*panel-host-|panel-host-.*msw-/)
  expect([...downloads.values()].reduce((sum, size) => sum + size)).toBeLessThanOrEqual(BUDGET)
})
