/** The setup file's work in Node, with or without a DOM. */
import { AsyncLocalStorage } from 'node:async_hooks'
import { PageCookies } from '../browser/saved/cookies.ts'
import { CookieJar } from '../http/cookies.ts'
import { pageUrl } from '../node/intercept/client.ts'
import { interceptRequests } from '../node/intercept/network.ts'
import { unpack } from './parcel.ts'
import { type Scope, type SetUp, TestFile } from './test-file.ts'

const callers = new AsyncLocalStorage<Scope>()

export const setUp: SetUp = async (path, given, importFile) => {
  const parcel = given ?? (await (await import('./without-plugin.ts')).sharedParcel())
  return new TestFile(path, await unpack(parcel, importFile), {
    makeJar: () => (pageUrl() && 'document' in globalThis ? new PageCookies() : new CookieJar()),
    run: (scope, test) => callers.run(scope, test),
    caller: () => callers.getStore(),
    intercept: interceptRequests,
  })
}
