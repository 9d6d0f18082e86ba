/** `intercept`: a mock that answers the requests of this process. */
import { Catalogue } from '../catalogue/catalogue.ts'
import type { Contracts } from '../contract/types.ts'
import { CookieJar } from '../http/cookies.ts'
import { loadContracts } from '../load/loader.ts'
import { mockOf } from '../mock/mock.ts'
import { type OfflineOptions, openOffline } from '../mock/offline.ts'
import { checkOptions } from '../mock/options.ts'
import type { Mock } from '../mock/types.ts'

export type InterceptOptions = OfflineOptions

/** `Symbol.asyncDispose`, for the compilers whose library has it. */
type Disposer = SymbolConstructor extends { asyncDispose: infer Key extends symbol }
  ? Record<Key, () => Promise<void>>
  : unknown

export type Interception = Disposer & {
  mock: Mock
  /** Puts back all that was replaced. The requests that are still waiting for an answer fail. */
  close(): Promise<void>
}

/** Answers this process's fetch, `node:http`, `node:https` and XHR from a path, or from the contracts themselves. */
export async function intercept(
  contracts: Contracts = 'contracts',
  options: InterceptOptions = {},
): Promise<Interception> {
  checkOptions(options, ['allow'])
  const catalogue =
    typeof contracts === 'string' ? Catalogue.ofLoaded(await loadContracts(contracts)) : Catalogue.read(contracts)
  const { session, answerer } = openOffline(catalogue, options, new CookieJar(), (miss) =>
    session.warnOnce(miss.message),
  )
  // The interceptors extend the global Request and Response as they load, so only a caller of this function loads them.
  const restore = (await import('../runtime/intercept/network.ts')).interceptRequests(() => answerer)
  const close = async (): Promise<void> => {
    restore()
    session.pending.cancel()
  }
  return { mock: mockOf(session), close, [Symbol.asyncDispose]: close }
}
