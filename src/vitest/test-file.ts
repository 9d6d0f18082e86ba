/** The mocks of one test file: one for each test, and one for the code around the tests. */

import { Catalogue } from '../catalogue/catalogue.ts'
import type { AllowPattern } from '../http/allow.ts'
import type { CookieJar } from '../http/cookies.ts'
import { mockOf } from '../mock/mock.ts'
import { type Answerer, openOffline } from '../mock/offline.ts'
import { type MatcherState, type Requested, toHaveBeenRequested, type Verdict } from '../mock/requested.ts'
import type { Session } from '../mock/session.ts'
import type { Mock, MockOptions } from '../mock/types.ts'
import type { ImportFile, Packed, Unpacked } from '../runtime/packed/unpack.ts'
import { PageCookies } from '../runtime/page/cookies.ts'
import { shareCredentials } from '../runtime/page/credentials.ts'
import { recordUse } from '../runtime/used/recorder.ts'
import type { Used } from '../surface/used.ts'

/** A server of `node:http` or the like, which may start to listen later. */
interface Server {
  address(): { port: number } | string | null
}

export type Allowed = AllowPattern | Server

export type SetUp = (path: string | undefined, packed: Packed | undefined, importFile: ImportFile) => Promise<TestFile>

export interface Scope {
  session: Session
  mock: Mock
  answerer: Answerer
  jar: CookieJar
  patterns: AllowPattern[]
  servers: Server[]
  misses: Set<string>
}

/** What differs between Node and a browser. */
export interface Runtime {
  makeJar(): CookieJar
  /** Runs a test so that `caller` can tell its code from that of others. */
  run(scope: Scope, test: () => Promise<void>): Promise<void>
  caller(): Scope | undefined
  /** Gives the function that ends it. */
  intercept(choose: () => Answerer): () => void
}

const MATCHER_MS = 1000
const LOOPBACK = /^(localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/
const ADVICE =
  "Add an agreement for it, or let it reach the network with allow(…) from 'entente/vitest' or the plugin's option \"allow\"."

function isFor(server: Server, { hostname, port }: URL): boolean {
  const address = server.address()
  return LOOPBACK.test(hostname) && typeof address === 'object' && String(address?.port) === port
}

export class TestFile {
  readonly path: string | undefined
  readonly contracts: unknown[]
  readonly close: () => void
  /** What its tests have sent, if the run is to note that. */
  readonly used?: Used
  readonly #catalogue: Catalogue
  readonly #options: MockOptions
  readonly #runtime: Runtime
  readonly #outside: Scope
  readonly #running = new Set<Scope>()

  constructor(path: string | undefined, { contracts, options, allow }: Unpacked, runtime: Runtime, notesUse: boolean) {
    this.used = notesUse ? {} : undefined
    this.path = path
    this.contracts = contracts
    this.#catalogue = Catalogue.ofLoaded(contracts)
    this.#options = options
    this.#runtime = runtime
    this.#outside = this.#open({ patterns: allow, servers: [] })
    this.close = runtime.intercept(() => this.#scope.answerer)
  }

  #open(inherited: Pick<Scope, 'patterns' | 'servers'>): Scope {
    const [patterns, servers] = [[...inherited.patterns], [...inherited.servers]]
    const misses = new Set<string>()
    const jar = this.#runtime.makeJar()
    const options = { ...this.#options, allow: patterns }
    const { session, answerer: answer } = openOffline(this.#catalogue, options, jar, (miss) => misses.add(miss.message))
    if (jar instanceof PageCookies) shareCredentials(session, jar)
    if (this.used) recordUse(session, this.used)
    const answerer: Answerer = async (incoming, withCredentials) =>
      servers.some((server) => isFor(server, new URL(incoming.url))) ? {} : answer(incoming, withCredentials)
    answerer.hasSocket = (url) => !servers.some((server) => isFor(server, url)) && session.catalogue.hasSocket(url)
    return { session, mock: mockOf(session), answerer, jar, patterns, servers, misses }
  }

  /** Code that outlives its test, such as a server or a queue, works for the test that is running now. */
  get #scope(): Scope {
    const caller = this.#runtime.caller()
    return caller && this.#running.has(caller) ? caller : ([...this.#running].at(-1) ?? this.#outside)
  }

  get mock(): Mock {
    return this.#scope.mock
  }

  allow(allowed: Allowed[]): void {
    const { patterns, servers } = this.#scope
    for (const one of allowed) {
      if (typeof one === 'string' || one instanceof RegExp) patterns.push(one)
      else if (typeof one?.address === 'function') servers.push(one)
      else throw new Error(`allow() takes a URL, a pattern or a server, and not ${String(one)}.`)
    }
  }

  #failAtMisses({ misses }: Scope): void {
    const explanations = [...misses].slice(0, 10)
    if (misses.size) throw Object.assign(new Error([...explanations, ADVICE].join('\n\n')), { stack: undefined })
  }

  async runTest(test: () => Promise<void>): Promise<void> {
    const scope = this.#open(this.#outside)
    await this.#runtime.run(scope, async () => {
      this.#running.add(scope)
      try {
        await test()
      } finally {
        this.#running.delete(scope)
        if (scope.session.signIn.user) scope.mock.signOut()
        scope.jar.clear()
        // Without a word to the app, whose handlers must not run in the next test.
        for (const connection of scope.session.connections) connection.closed()
      }
    })
    this.#failAtMisses(scope)
  }

  /** Requests stay intercepted, so that a late one does not reach the network. */
  end(): void {
    this.#outside.jar.clear()
    this.#failAtMisses(this.#outside)
  }

  toHaveBeenRequested(
    this: Omit<MatcherState, 'timeout'>,
    mock: Mock,
    id: string,
    wanted?: Requested,
  ): Promise<Verdict> {
    return toHaveBeenRequested.call({ isNot: !!this.isNot, utils: this.utils, timeout: MATCHER_MS }, mock, id, wanted)
  }
}
