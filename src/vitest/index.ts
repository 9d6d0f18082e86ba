/**
 * The entry `entente/vitest`: a setup file that gives each test a mock of its own. Vitest runs this one file in Node and
 * in browsers alike, so it imports nothing else until it knows which.
 */
import { afterAll, aroundEach, expect, inject } from 'vitest'
import type { AgreementId } from '../contract/registry.ts'
import type { Requested } from '../mock/requested.ts'
import type { Mock } from '../mock/types.ts'
import type { Packed } from '../runtime/packed/unpack.ts'
import type { Allowed, SetUp, TestFile } from './test-file.ts'

declare module 'vitest' {
  interface Matchers {
    /** Waits until the agreement has had such a request. Await it. */
    toHaveBeenRequested(id: AgreementId, wanted?: Requested): Promise<void>
  }
}

/** The plugin's `virtual:entente` looks here too. */
const CURRENT = Symbol.for('entente.vitest')
/** The time that a test waits for its turn is no hook's. */
const NO_TIMEOUT = 0

const shared = globalThis as { [CURRENT]?: TestFile; __vitest_browser__?: boolean }
const importFile = (file: string): Promise<unknown> => import(/* @vite-ignore */ file)

// Watch mode follows what Vite sees a file import. With no plugin, only this tells it of the contracts. Nobody calls it.
Object.assign(importFile, { watched: () => import.meta.glob('/contracts/**/*', { query: '?raw' }) })

if (!aroundEach)
  throw new Error('entente/vitest needs Vitest 4.1 or later. With an older one, use intercept from entente/node.')

// A test's own import may get a second copy of this module.
const { testPath } = expect.getState()
if (!shared[CURRENT] || shared[CURRENT].path !== testPath) {
  shared[CURRENT]?.close()
  const runtime = shared.__vitest_browser__ ? '../browser/vitest.js' : './vitest-in-node.js'
  const { setUp } = (await importFile(runtime)) as { setUp: SetUp }
  const packed = inject('entente' as never) as Packed | undefined
  const file = await setUp(testPath, packed, importFile)
  shared[CURRENT] = file
  expect.extend({ toHaveBeenRequested: file.toHaveBeenRequested })
  aroundEach((run, { task }) => {
    // Vitest hands a file's meta to the reporters when the file has ended.
    if (file.used) Object.assign(task.file.meta, { ententeUsed: { file: packed?.used, used: file.used } })
    return file.runTest(run)
  }, NO_TIMEOUT)
  afterAll(() => file.end())
}

const current = (): TestFile => shared[CURRENT] as TestFile

/** The mock of the test that is calling. */
export const mock = Object.fromEntries(
  Object.keys(current().mock).map((name) => [
    name,
    (...given: unknown[]) => Reflect.get(current().mock, name)(...given),
  ]),
) as unknown as Mock

/**
 * Lets requests reach the network: for one test, or outside a test for the rest of the file. A pattern covers what no
 * agreement matches, and a server gets all that is sent to it.
 */
export const allow = (...allowed: Allowed[]): void => current().allow(allowed)
