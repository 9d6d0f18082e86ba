/** A page of 20 records with an embedded `ref`, from a small store and from a large one. */
import { createMock, ref, store } from 'entente'
import { atMost, check, interleaved, perCall, type Row } from './measure.ts'

const [FEW, MANY] = [1000, 100_000]
const N_LOG_N = Math.round((MANY * Math.log(MANY)) / (FEW * Math.log(FEW)))

function asker(count: number): (query: string) => Promise<void> {
  const mock = createMock([
    store('users', { count: 50, fields: { nick: 'string' } }),
    store('posts', { count, fields: { title: 'string', draft: 'boolean', authorId: ref('users', { as: 'author' }) } }),
    {
      request: { path: '/posts' },
      action: {
        list: 'posts',
        where: { draft: '{:query.draft}' },
        sort: '{:query.sort}',
        page: '{:query.page}',
        limit: 20,
      },
    },
  ])
  return async (query) => {
    const response = await mock.handle(new Request(`http://app.test/posts?page=7&${query}`))
    const records = (await response?.json()) as { authorId: number; author: { id: number } }[]
    check(records.filter(({ author, authorId }) => author.id === authorId).length, 20)
  }
}

export async function storeRows(): Promise<Row[]> {
  const [askFew, askMany] = [asker(FEW), asker(MANY)]
  const row = async (work: string, query: string, calls: number, times: number): Promise<Row> => {
    const { few, many } = await interleaved(9, {
      few: () => perCall(200, () => askFew(query)),
      many: () => perCall(calls, () => askMany(query)),
    })
    return atMost(`A page of 20 from 100,000 records${work}`, many, 'from 1,000', few, times)
  }
  return [
    await row('', '', 200, 2),
    await row(', filtered', 'draft=true', 10, N_LOG_N),
    await row(', sorted', 'sort=title', 2, N_LOG_N),
  ]
}
