/** Work on a large store, beside the same work on a small one. */
import { createMock, type Mock, ref, store } from 'entente'
import { atMost, check, interleaved, perCall, type Row } from './measure.ts'

const [FEW, MANY] = [1000, 100_000]
const JSON_TYPE = { 'content-type': 'application/json' }

async function ask(mock: Mock, path: string, init?: RequestInit): Promise<Record<string, unknown>[]> {
  const response = await mock.handle(new Request(`http://app.test${path}`, init))
  check(response?.status, 200)
  return (await response?.json()) as Record<string, unknown>[]
}

const users = (count: number) => store('users', { count, fields: { nick: 'string' } })
const authorId = ref('users', { as: 'author' })

function blog(count: number): Mock {
  const action = { list: 'posts', where: { draft: '{:query.draft}' }, sort: '{:query.sort}', page: 7, limit: 20 }
  return createMock([
    users(50),
    store('posts', { count, fields: { title: 'string', draft: 'boolean', authorId } }),
    { request: { path: '/posts' }, action },
    { request: { method: 'PATCH', path: '/posts/:id' }, action: { update: 'posts' } },
  ])
}

const page = async (mock: Mock, query: string): Promise<void> => check((await ask(mock, `/posts?${query}`)).length, 20)

let writes = 0

/** The write moves its record within both the sorted and the filtered index. */
async function writeAndPages(mock: Mock): Promise<void> {
  const body = JSON.stringify({ title: `${'zaqm'[++writes % 4]} ${writes}`, draft: writes % 3 === 0 })
  await ask(mock, `/posts/${1 + ((writes * 7) % FEW)}`, { method: 'PATCH', headers: JSON_TYPE, body })
  await page(mock, 'sort=title')
  await page(mock, 'draft=true')
}

function liked(count: number): Mock {
  const derived = { likeCount: { count: 'likes' }, liked: { exists: 'likes', where: { userId: '{:user.id}' } } }
  const mock = createMock([
    users(500),
    store('articles', { count: 500, fields: { title: 'string', authorId }, derived }),
    store('likes', {
      count,
      fields: { userId: ref('users'), articleId: ref('articles') },
      unique: [['userId', 'articleId']],
    }),
    { request: { path: '/articles' }, auth: { store: 'users' }, action: { list: 'articles', limit: 20 } },
  ])
  mock.signIn(1)
  return mock
}

async function build(count: number): Promise<number> {
  const schema = { required: ['id', 'name'], properties: { id: { type: 'integer' }, name: { type: 'string' } } }
  const mock = createMock(store('teas', { count, schema }))
  return perCall(1, async () => check(mock.store('teas').find(count)?.id, count))
}

export async function storeRows(): Promise<Row[]> {
  const row = async (
    work: string,
    mocks: Mock[],
    run: (mock: Mock) => Promise<unknown>,
    times: number,
  ): Promise<Row> => {
    const [few, many] = mocks.map((mock) => () => perCall(200, () => run(mock))) as [
      () => Promise<number>,
      () => Promise<number>,
    ]
    const measured = await interleaved(9, { few, many })
    return atMost(work, measured.many, 'with 1,000', measured.few, times)
  }
  const blogs = [blog(FEW), blog(MANY)]
  const built = await interleaved(3, { few: () => build(3200), many: () => build(32_000) })
  return [
    await row('A page of 20 from 100,000 records', blogs, (mock) => page(mock, ''), 2),
    await row('A write, a sorted page and a filtered page, with 100,000 records', blogs, writeAndPages, 5),
    await row(
      'A page of 20 articles, each with a count, an `exists` and its author, with 100,000 likes',
      [liked(FEW), liked(MANY)],
      async (mock) =>
        check((await ask(mock, '/articles')).filter(({ likeCount }) => Number(likeCount) >= 0).length, 20),
      2,
    ),
    atMost('Generating 32,000 records from a schema', built.many, '3,200', built.few, 12),
  ]
}
