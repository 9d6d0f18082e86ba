/** What a Playwright test pays for its mock, which shares the worker's catalogue. */
import { fixtures } from 'entente/playwright'
import { agreements } from './contracts.ts'
import { atMost, check, interleaved, perCall, type Row } from './measure.ts'

type Mock = { handle(request: Request): Promise<Response> }
type Fixture = [(needs: object, use: (value: never) => Promise<void>, info: object) => Promise<void>]

/** The fixtures are called as Playwright calls them. The browser's part is left out. */
const {
  _ententeWorker: [inWorker],
  _ententeScope: [inTest],
} = fixtures as unknown as Record<'_ententeWorker' | '_ententeScope', Fixture>
const playwright = { chromium: {}, firefox: {}, webkit: {} }
const info = { project: { use: {}, dependencies: [] }, config: { projects: [] }, titlePath: [], attachments: [] }

async function test(opened: { scope: { mock: Mock }; isTest: boolean }): Promise<void> {
  opened.isTest = true
  check((await opened.scope.mock.handle(new Request('http://app.test/api/things3/7'))).status, 200)
}

export async function sessionRows(): Promise<Row[]> {
  const rows: Row[] = []
  const measure = async (_ententeWorker: unknown): Promise<void> => {
    const timing = (count: number): (() => Promise<number>) => {
      const entente = { contracts: agreements(count) }
      return () => perCall(2000, () => inTest({ _ententeWorker, entente }, test, info))
    }
    const { few, many } = await interleaved(15, { few: timing(10), many: timing(10_000) })
    rows.push(atMost("A test's mock and its first answer, 10,000", many, 'with 10', few, 1.2))
  }
  await inWorker({ playwright }, measure, info)
  return rows
}
