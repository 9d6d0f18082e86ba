/** The test's end of an app's server that has the plugin or the preload: the test's mock answers that server's requests. */
import http from 'node:http'
import https from 'node:https'
import type { Miss } from '../catalogue/routing/explain.ts'
import { type AllowPattern, isAllowed } from '../http/allow.ts'
import { CALLER_HEADER, isLoopback, PROBE_PATH } from '../http/caller.ts'
import { jsonReply } from '../http/exchange.ts'
import { answer } from '../mock/answer.ts'
import { type Answer, missBody } from '../mock/outcome.ts'
import type { Session } from '../mock/session.ts'
import { openRelay, type Relayed } from '../runtime/app-server/relay.ts'
import { Undecided } from '../runtime/app-server/undecided.ts'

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

export interface Rules {
  allow?: readonly AllowPattern[]
  unmatched?: 'pass' | 'reject'
  onMiss(miss: Miss): void
}

export class AppServers {
  readonly #session: Session
  readonly #rules: Rules
  readonly #probes = new Map<string, Promise<boolean | undefined>>()
  readonly undecided: Undecided = new Undecided()
  #relay?: ReturnType<typeof openRelay>

  constructor(session: Session, rules: Rules) {
    this.#session = session
    this.#rules = rules
  }

  /** What a request to `url` must carry to name this test. Undefined unless that server will take it off again. */
  async callerFor(url: URL): Promise<string | undefined> {
    if (!isLoopback(url.hostname)) return undefined
    const probed = this.#probes.get(url.origin) ?? probe(url)
    this.#probes.set(url.origin, probed)
    const takesCallers = await probed
    if (takesCallers === undefined) this.#probes.delete(url.origin)
    if (!takesCallers) return undefined
    return (await (this.#relay ??= openRelay((relayed) => this.#answer(relayed)))).caller
  }

  async #answer({ isOwn, notFound, ...given }: Relayed): Promise<Answer> {
    const { allow, unmatched, onMiss } = this.#rules
    const isFree = isAllowed(allow, new URL(given.url))
    const incoming = notFound
      ? this.undecided.take(given.method, given.url)
      : { ...given, fromServer: true, asset: isFree || isOwn }
    if (!incoming) return {}
    const result = await answer(this.#session, incoming)
    const { call } = result
    if (isOwn && !call && !isFree) this.undecided.add(incoming)
    if (!call?.miss || unmatched === 'pass') return result
    onMiss(call.miss)
    return { reply: result.reply ?? jsonReply(404, missBody(call)) }
  }

  close(): void {
    void this.#relay?.then((relay) => relay.close())
  }
}
