/** What a Playwright test pays for its mock, which shares the worker's catalogue. */
import { fixtures } from 'entente/playwright'
import { agreements } from './contracts.ts'
import { atMost, check, interleaved, perCall, type Row } from './measure.ts'

/** The browser's part is left out. */
const context = { on() {}, async addInitScript() {}, async route() {} }
const testInfo = { project: { use: {} }, config: {}, attachments: [] }

export async function sessionRows(): Promise<Row[]> {
  const [setUp] = fixtures.mock as [(...given: unknown[]) => Promise<void>, object]
  const test = async (mock: { handle(request: Request): Promise<Response> }): Promise<void> =>
    check((await mock.handle(new Request('http://app.test/api/things3/7'))).status, 200)
  const timing = (count: number): (() => Promise<number>) => {
    const entente = { contracts: agreements(count) }
    return () => perCall(2000, () => setUp({ context, entente }, test, testInfo))
  }
  const { few, many } = await interleaved(15, { few: timing(10), many: timing(10_000) })
  return [atMost("A test's mock and its first answer, 10,000", many, 'with 10', few, 1.2)]
}
