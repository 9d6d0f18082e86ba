import { createMock } from 'entente'
import { expect, test } from 'vitest'
import { ask, cases } from '../support/conformance.ts'

test.each(cases)('$name', async ({ contracts, ask: requests }) => {
  const mock = createMock(contracts, { unmatched: 'reject' })
  for (const request of requests) {
    const answer = await ask(request, (url, init) => mock.handle(new Request(`http://app.test${url}`, init)))
    expect(answer, `${request.method} ${request.url}`).toEqual(request.expect)
  }
})
