/**
 * What the fixture needs to know of Playwright's runner, and its public API does not tell. All use of internals is
 * here, and each answer has a safe value for a version that has changed them.
 */
import { createRequire } from 'node:module'
import { type TestInfo, test } from '@playwright/test'

interface Running {
  type: string
  location?: object
  fixture?: { phase: string; location?: object; slot?: { timeout: number } }
}

interface Suite {
  title: string
  suites: Suite[]
  _hooks: { location: object }[]
}

/** Undefined between two tests. */
export function currentTest(): TestInfo | undefined {
  try {
    return test.info()
  } catch {
    return undefined
  }
}

const runningIn = (info: TestInfo | undefined): Running | undefined =>
  info && Reflect.get(info, '_timeoutManager')?._running?.runnable

export const isSettingUpFixture = (): boolean => runningIn(currentTest())?.fixture?.phase === 'setup'

/** A worker's fixture has a time slot of its own, as long as the project's timeout. */
export function isInWorkerFixture(): boolean {
  const info = currentTest()
  const { slot, location } = runningIn(info)?.fixture ?? {}
  return !!location && slot?.timeout === info?.project.timeout
}

function titlesTo(suite: Suite, location: object | undefined): string[] | undefined {
  if (suite._hooks.some((hook) => hook.location === location)) return []
  for (const inner of suite.suites) {
    const titles = titlesTo(inner, location)
    if (titles) return inner.title ? [inner.title, ...titles] : titles
  }
  return undefined
}

/** In a `beforeAll` or an `afterAll`: the start of the `titlePath` of each test that the hook is for. */
export async function suiteOfHook(info: TestInfo): Promise<string[]> {
  const { location } = runningIn(info) ?? {}
  const file = info.titlePath.slice(0, 1)
  try {
    const { testLoader } = createRequire(createRequire(import.meta.url).resolve('@playwright/test'))(
      'playwright/lib/common',
    )
    const suite: Suite = await testLoader.loadTestFile(Reflect.get(info, '_requireFile'))
    return [...file, ...(titlesTo(suite, location) ?? [])]
  } catch {
    return file
  }
}

/** The method through which all of a request context's requests go, those of `route.fetch()` included. */
export const senderOf = (request: object): string => ('_innerFetch' in request ? '_innerFetch' : 'fetch')
