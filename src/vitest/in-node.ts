/** The setup file's work in Node, with or without a DOM. */
import { AsyncLocalStorage } from 'node:async_hooks'
import { CookieJar } from '../http/cookies.ts'
import { pageUrl } from '../runtime/intercept/client.ts'
import { interceptRequests } from '../runtime/intercept/network.ts'
import { unpack } from '../runtime/packed/unpack.ts'
import { PageCookies } from '../runtime/page/cookies.ts'
import { type Scope, type SetUp, TestFile } from './test-file.ts'

const callers = new AsyncLocalStorage<Scope>()

export const setUp: SetUp = async (path, given, importFile) => {
  const packed = given ?? (await (await import('./without-plugin.ts')).packOnce())
  return new TestFile(path, await unpack(packed, importFile), {
    makeJar: () => (pageUrl() && 'document' in globalThis ? new PageCookies() : new CookieJar()),
    run: (scope, test) => callers.run(scope, test),
    caller: () => callers.getStore(),
    intercept: interceptRequests,
  })
}
