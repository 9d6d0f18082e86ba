/** The test's end of an app's server that has the plugin or the preload: the test's mock answers that server's requests. */
import http from 'node:http'
import https from 'node:https'
import { CALLER_HEADER, isLoopback, PROBE_PATH } from '../http/caller.ts'
import type { Incoming } from '../http/exchange.ts'
import type { Answer } from '../mock/outcome.ts'
import { openRelay, type Relayed } from '../runtime/app-server/relay.ts'
import { Undecided } from '../runtime/app-server/undecided.ts'
import { directly } from '../runtime/intercept/direct.ts'

const PROBE_MS = 30_000

/** Whether the server takes callers. Undefined when there is no server. */
function probe(page: URL): Promise<boolean | undefined> {
  const url = new URL(PROBE_PATH, page)
  // Browsers know that such a name is this machine, but not every system does.
  if (url.hostname.endsWith('.localhost')) url.hostname = 'localhost'
  const options = { method: 'HEAD', agent: false, rejectUnauthorized: false, signal: AbortSignal.timeout(PROBE_MS) }
  return new Promise((resolve) => {
    ;(url.protocol === 'https:' ? https : http)
      .request(url, options, (response) => resolve(CALLER_HEADER in response.resume().headers))
      .on('error', () => resolve(undefined))
      .end()
  })
}

type Answerer = (incoming: Incoming, isOwn?: boolean) => Promise<Answer>

export class AppServers {
  readonly #answerer: Answerer
  readonly #probes = new Map<string, Promise<boolean | undefined>>()
  readonly undecided: Undecided = new Undecided()
  #relay?: ReturnType<typeof openRelay>

  constructor(answerer: Answerer) {
    this.#answerer = answerer
  }

  /** What a request to `url` must carry to name this test. Undefined unless that server will take it off again. */
  async callerFor(url: URL): Promise<string | undefined> {
    if (!isLoopback(url.hostname)) return undefined
    const probed = this.#probes.get(url.origin) ?? directly(() => probe(url))
    this.#probes.set(url.origin, probed)
    const takesCallers = await probed
    if (takesCallers === undefined) this.#probes.delete(url.origin)
    if (!takesCallers) return undefined
    return (await (this.#relay ??= openRelay((relayed) => this.#answer(relayed)))).caller
  }

  async #answer({ isOwn, notFound, ...given }: Relayed): Promise<Answer> {
    if (!notFound) return this.#answerer({ ...given, fromServer: true }, isOwn)
    const incoming = this.undecided.take(given.method, given.url)
    return incoming ? this.#answerer(incoming) : {}
  }

  close(): void {
    void this.#relay?.then((relay) => relay.close())
    this.#relay = undefined
  }
}
