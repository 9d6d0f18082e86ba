import { type Agreement, createMock } from 'entente'
import { getResponse, HttpResponse, http } from 'msw'
import { agreement, agreements, spread } from './contracts.ts'
import { atMost, check, faster, interleaved, perCall, type Row } from './measure.ts'

type Handle = (request: Request) => Promise<Response | undefined>

/** Requests are made before the clock starts, and answers are read after it has stopped. */
function timing(
  handle: Handle,
  count: number,
  batch: number,
  url = (n: number) => `/api/things${n}/7`,
  misses = false,
): () => Promise<number> {
  let start = 0
  return async () => {
    const wanted = Array.from({ length: batch }, () => spread(start++, count))
    const requests = wanted.map((n) => new Request(`http://app.test${url(n)}`))
    const answers: (Response | undefined)[] = []
    const time = await perCall(batch, async (turn) => answers.push(await handle(requests[turn] as Request)))
    for (const [turn, answer] of answers.entries())
      check(((await answer?.json()) as { n: number } | undefined)?.n, misses ? undefined : wanted[turn])
    return time
  }
}

/** One batch has a garbage collection in it or none, and a median would take sides. The mean of several does not. */
function meanOf(batches: number, time: () => Promise<number>): () => Promise<number> {
  return async () => {
    let sum = 0
    for (let batch = 0; batch < batches; batch++) sum += await time()
    return sum / batches
  }
}

export async function engineRows(): Promise<Row[]> {
  const ours = (contracts: Agreement[], url?: (n: number) => string, misses?: boolean): (() => Promise<number>) =>
    meanOf(5, timing(createMock(contracts).handle, contracts.length, 2000, url, misses))
  const handlers = agreements(1000).map((_, n) =>
    http.get(`http://app.test/api/things${n}/:id`, ({ params }) =>
      HttpResponse.json({ n, id: params.id, name: 'A thing', tags: ['a', 'b'] }),
    ),
  )
  const onePath = (count: number): Agreement[] =>
    agreements(count).map((_, n) => ({ ...agreement(n), request: { path: '/api/:id', query: { kind: `k${n}` } } }))
  const sizes = { few: 10, many: 10_000 }
  const pair = (make: (count: number) => () => Promise<number>): Promise<Record<'few' | 'many', number>> =>
    interleaved(15, { few: make(sizes.few), many: make(sizes.many) })

  const peers = await interleaved(21, {
    ours: ours(agreements(1000)),
    msw: timing((request) => getResponse(handlers, request), 1000, 100),
  })
  const kinds = {
    'a match': await pair((count) => ours(agreements(count))),
    'a route that starts with a parameter': await pair((count) =>
      ours(
        agreements(count, (n) => `/:id/things${n}`),
        (n) => `/7/things${n}`,
      ),
    ),
    'all on one path, by query': await pair((count) => ours(onePath(count), (n) => `/api/7?kind=k${n}`)),
    'a miss with its explanation': await pair((count) => ours(agreements(count), (n) => `/api/thangs${n}/7`, true)),
  }
  return [
    faster('`mock.handle`, 1,000', peers.ours, 'msw `getResponse`', peers.msw, 10),
    ...Object.entries(kinds).map(([kind, { few, many }]) =>
      atMost(`\`mock.handle\`, 10,000, ${kind}`, many, 'with 10', few, 2),
    ),
  ]
}
