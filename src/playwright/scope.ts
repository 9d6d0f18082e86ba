/** The mock of one test or one hook, with the rules for what it does not answer. */
import type { Miss } from '../catalogue/routing/explain.ts'
import { isAllowed } from '../http/allow.ts'
import { isAsset } from '../http/assets.ts'
import { CALLER_HEADER } from '../http/caller.ts'
import { type Incoming, jsonReply } from '../http/exchange.ts'
import { answer } from '../mock/answer.ts'
import { mockOf, openSession } from '../mock/mock.ts'
import type { ClientAnswer } from '../mock/offline.ts'
import { type Answer, missBody } from '../mock/outcome.ts'
import type { Session } from '../mock/session.ts'
import type { Credentials } from '../mock/sign-in.ts'
import { UNANSWERED } from '../mock/streams/connection.ts'
import type { Mock } from '../mock/types.ts'
import { AppServers } from './app-servers.ts'
import { type HandlerState, handledRequest } from './handler-state.ts'
import { apply, record, type Step } from './history.ts'
import type { EntenteOptions } from './options.ts'
import { Relay } from './relay.ts'
import { isInWorkerFixture } from './runner.ts'

export class Scope {
  readonly session: Session
  readonly mock: Mock
  readonly options: EntenteOptions
  /** Why the test must fail. They outlast a `reset`. */
  readonly problems: Set<string> = new Set()
  /** What has been done to the mock since its start, and whether a worker's fixture did it. */
  readonly steps: Map<Step, boolean> = new Map()
  /** The same for the fixtures that were set up before this mock. Those steps are part of its start. */
  readonly earlySteps: Map<Step, boolean> = new Map()
  /** For each origin under test, one of its pages. */
  readonly pages: Map<string, URL> = new Map()
  readonly servers: AppServers
  readonly relay: Relay = new Relay()
  /** The credentials of the latest `mock.signIn` or `mock.signOut`. */
  credentials?: Credentials
  readonly #handlers: HandlerState

  constructor(handlers: HandlerState, options: EntenteOptions, start: Step[]) {
    const session = openSession(handlers.catalogue, { ...options, unmatched: 'pass' })
    const mock = mockOf(session)
    this.session = session
    this.options = options
    this.#handlers = handlers
    this.servers = new AppServers((incoming, isOwn) => this.#answerOffline(incoming, isOwn))
    session.events.on('entente:credentials', (credentials: Credentials) => (this.credentials = credentials))
    apply(start, session, mock)
    session.events.on('entente:change', (what) => {
      if (what !== 'reset') return
      apply(start, session, mock)
      for (const [step, isWorkers] of this.steps) if (!isWorkers && !step.handled) this.steps.delete(step)
      apply([...this.steps.keys()], session, mock)
    })
    if (options.unmatched !== 'pass') session.events.on(UNANSWERED, (miss: Miss) => this.noteMiss(miss))
    this.mock = record(session, mock, (step) => this.#note(step))
  }

  #note(step: Step): () => void {
    this.steps.set(step, isInWorkerFixture())
    return () => this.steps.delete(step)
  }

  noteMiss({ message }: Pick<Miss, 'message'>): void {
    if (this.options.unmatched !== 'reject') this.problems.add(message)
  }

  /** Whether a request that nothing matches may go there. */
  isFree(url: URL): boolean {
    return this.options.unmatched === 'pass' || isAllowed(this.options.allow, url)
  }

  async answer(incoming: Incoming): Promise<Answer> {
    const handlers = this.#handlers
    const result = handlers.translateBack(await answer(this.session, handlers.translate(incoming)))
    // Under a scenario such as `error`, the handler has not run.
    const handled =
      result.call?.overlays.length && result.reply && result.reply.status >= 400
        ? undefined
        : handledRequest(incoming, result)
    if (handled) {
      handlers.note(handled)
      this.#note({ handled })
    }
    return result
  }

  /** A request to the app's own server is a miss only once that server has no route for it. */
  async #answerOffline(incoming: Incoming, isForAppServer = false): Promise<Answer> {
    const isFree = isAllowed(this.options.allow, new URL(incoming.url))
    const result = await this.answer({ ...incoming, asset: incoming.asset ?? (isFree || isForAppServer) })
    const { call } = result
    if (isForAppServer && !call && !isFree) this.servers.undecided.add(incoming)
    if (!call?.miss || this.options.unmatched === 'pass') return result
    this.noteMiss(call.miss)
    return { call, reply: result.reply ?? jsonReply(404, missBody(call)) }
  }

  /** For what no route sees: the test's own requests, and those of a page that is closing. */
  async answerUnrouted(incoming: Incoming): Promise<ClientAnswer> {
    const { url, method, headers } = incoming
    const page = this.pages.get(new URL(url).origin)
    // As `route.fetch()` asks for them.
    const isPagesFile =
      page && method === 'GET' && (isAsset(url, headers.accept) || 'upgrade-insecure-requests' in headers)
    const caller = page && (await this.servers.callerFor(page))
    const result = await this.#answerOffline({ ...incoming, asset: isPagesFile || undefined }, !!caller)
    return caller && !result.call ? { addedHeaders: { [CALLER_HEADER]: caller } } : result
  }

  /** The mock goes on answering, so that nothing reaches the network while fixtures are torn down. */
  end(): void {
    this.session.pending.cancel()
    this.servers.close()
    this.relay.close()
  }
}
