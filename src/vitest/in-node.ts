/** The setup file's work in Node, with or without a DOM. */
import { AsyncLocalStorage } from 'node:async_hooks'
import http from 'node:http'
import * as streams from 'node:stream/web'
import { CookieJar } from '../http/cookies.ts'
import { type Choose, pageUrl } from '../runtime/intercept/client.ts'
import { interceptRequests } from '../runtime/intercept/network.ts'
import { unpack } from '../runtime/packed/unpack.ts'
import { PageCookies } from '../runtime/page/cookies.ts'
import { type Scope, type SetUp, TestFile } from './test-file.ts'

// In the pools `vmThreads` and `vmForks`, a DOM's context has Node's fetch, but not the streams that go with it.
for (const [name, value] of Object.entries(streams))
  if (/^[A-Z]/.test(name) && !(name in globalThis)) Reflect.set(globalThis, name, value)

const callers = new AsyncLocalStorage<Scope>()

const END_LAST = Symbol.for('entente.vitest.end')

/** The files of a VM pool have globals of their own, but share Node's modules, and so the patches of the file before. */
function intercept(choose: Choose): () => void {
  Reflect.get(http, END_LAST)?.()
  const end = interceptRequests(choose)
  Reflect.set(http, END_LAST, end)
  return end
}

export const setUp: SetUp = async (path, given, importFile) => {
  const packed = given ?? (await (await import('./without-plugin.ts')).packOnce())
  return new TestFile(
    path,
    await unpack(packed, importFile),
    {
      makeJar: () => (pageUrl() && 'document' in globalThis ? new PageCookies() : new CookieJar()),
      run: (scope, test) => callers.run(scope, test),
      caller: () => callers.getStore(),
      intercept,
    },
    !!packed.used,
  )
}
