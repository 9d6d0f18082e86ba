/** Beside msw/node: one intercepted fetch, and a whole run of Vitest. */
import { execFileSync } from 'node:child_process'
import { cpSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { intercept } from 'entente/node'
import { HttpResponse, http } from 'msw'
import { setupServer } from 'msw/node'
import { makeFolder, REPO } from '../test/support/folder.ts'
import { agreements, spread, yamlOf } from './contracts.ts'
import { atMost, check, faster, interleaved, perCall, type Row } from './measure.ts'

const fetches = (batch: number): Promise<number> =>
  perCall(batch, async (turn) => {
    const n = spread(turn, 1000)
    check(((await (await fetch(`http://app.test/api/things${n}/7`)).json()) as { n: number }).n, n)
  })

async function fetchRow(): Promise<Row> {
  const contracts = agreements(1000)
  const handlers = contracts.map((_, n) =>
    http.get(`http://app.test/api/things${n}/:id`, ({ params }) =>
      HttpResponse.json({ n, id: params.id, name: 'A thing', tags: ['a', 'b'] }),
    ),
  )
  const times = await interleaved(9, {
    async ours() {
      const { close } = await intercept(contracts)
      return fetches(2000).finally(close)
    },
    async msw() {
      const server = setupServer(...handlers)
      server.listen()
      return fetches(100).finally(() => server.close())
    },
  })
  return faster('An intercepted fetch, 1,000', times.ours, '`msw/node`', times.msw, 3)
}

const ROUTES = 200
const numbers = (count: number): number[] => Array.from({ length: count }, (_, n) => n)

const testFile = (n: number): string => `import { expect, test } from 'vitest'
test.for([0, 1, 2, 3])('answers %i', async (step) => {
  const n = ${n * 4} + step
  expect(await (await fetch('http://app.test/api/things' + n + '/7')).json()).toMatchObject({ n })
})`

const PROJECT = {
  'package.json': { type: 'module' },
  ...Object.fromEntries(numbers(50).map((n) => [`tests/${n}.test.js`, testFile(n)])),
  'contracts/things.yaml': numbers(ROUTES)
    .map((n) => yamlOf(n))
    .join('---\n'),
  'ours.config.js': `import entente from 'entente/vite'
    export default { plugins: [entente()], test: { setupFiles: ['entente/vitest'] } }`,
  'msw.config.js': "export default { test: { setupFiles: ['./msw.js'] } }",
  'msw.js': `import { HttpResponse, http } from 'msw'
    import { setupServer } from 'msw/node'
    import { afterAll, afterEach, beforeAll } from 'vitest'
    const server = setupServer(...Array.from({ length: ${ROUTES} }, (_, n) =>
      http.get('http://app.test/api/things' + n + '/:id', ({ params }) =>
        HttpResponse.json({ n, id: params.id, name: 'A thing', tags: ['a', 'b'] }))))
    beforeAll(() => server.listen())
    afterEach(() => server.resetHandlers())
    afterAll(() => server.close())`,
}

async function runRow(): Promise<Row> {
  const folder = makeFolder(PROJECT, ['vitest', 'vite', 'msw'])
  // Vitest would compile a linked package, and it leaves an installed one to Node.
  for (const name of ['package.json', 'dist'])
    cpSync(join(REPO, name), folder.path(`node_modules/entente/${name}`), { recursive: true })
  symlinkSync(join(REPO, 'node_modules'), folder.path('node_modules/entente/node_modules'), 'junction')
  const timing = (config: string) => async (): Promise<number> => {
    const start = performance.now()
    execFileSync(process.execPath, [join(REPO, 'node_modules/vitest/vitest.mjs'), 'run', '-c', config], {
      cwd: folder.root,
    })
    return performance.now() - start
  }
  try {
    const times = await interleaved(3, { ours: timing('ours.config.js'), msw: timing('msw.config.js') })
    return atMost('Vitest, 50 files, 200', times.ours, '`msw/node`', times.msw, 1)
  } finally {
    folder.remove()
  }
}

export const nodeTestRows = async (): Promise<Row[]> => [await fetchRow(), await runRow()]
