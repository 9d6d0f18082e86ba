/** One open stream or socket: it plays its script to the client, answers what the client sends, and notes both. */
import { bindBody } from '../../catalogue/routing/match.ts'
import type { AgreementModel, MessageModel, Pause } from '../../contract/model.ts'
import { framed, type Piece } from '../../http/framing.ts'
import { dataIn } from '../../http/json-body.ts'
import type { Listener, Peer } from '../../http/peer.ts'
import { type Difference, showDifference } from '../../values/difference.ts'
import { show, stringify } from '../../values/json.ts'
import { limits } from '../../values/limits.ts'
import { distance } from '../../values/suggest.ts'
import type { Scope } from '../../values/template/scope.ts'
import { messageOf } from '../../values/thrown.ts'
import { nameOf, noteBreaches } from '../outcome.ts'
import type { Session } from '../session.ts'
import type { Call, CallMessage } from '../types.ts'
import type { Script } from './script.ts'

/** A client throws away what it has not read when the connection breaks, so it gets this long to read it. */
const GRACE_MS = 50
const POLICY_VIOLATION = 1008
/** A test may replace the global one, and must not have to advance its clock for a pause that it never wrote. */
const { setTimeout: later } = globalThis

/** How unlike the first field that differs is. */
const gap = ([first]: Difference[]): number => distance(first?.expected ?? '', first?.actual ?? '')

export class Connection implements Listener {
  readonly agreement: AgreementModel
  readonly call: Call
  readonly #session: Session
  readonly #script: Script
  readonly #peer: Peer
  readonly #ended = new AbortController()
  readonly #forget: () => void
  /** MSW's handlers, which talk to the client in place of a script. */
  readonly #handlers?: Listener
  #turn = 0
  /** The replies that wait for their delay, or for the client to read. */
  #unsent = 0

  constructor(
    session: Session,
    call: Call,
    agreement: AgreementModel,
    script: Script,
    peer: Peer,
    signal?: AbortSignal,
  ) {
    this.#session = session
    this.call = call
    this.agreement = agreement
    this.#script = script
    this.#peer = peer
    this.#forget = session.pending.watch(() => this.#end(() => peer.drop()), signal)
    session.connections.add(this)
    Object.assign(call, { open: true, messages: [] })
    this.#handlers = agreement.converse?.({
      send: (data) => (this.#isOpen ? this.#sendRaw(data) : undefined),
      close: (code, reason) => this.#end(() => peer.close(code, reason), code, reason),
      drop: () => this.drop(),
    })
    this.#run(session.journal.has(call) ? this.#play() : Promise.resolve().then(() => this.drop()))
  }

  get #isOpen(): boolean {
    return !this.#ended.signal.aborted
  }

  #run(work: Promise<unknown>): void {
    work.catch((error) => {
      console.error(`[entente] The stream of ${nameOf(this.agreement)} failed: ${messageOf(error)}`)
      this.drop()
    })
  }

  #end(tell?: () => void, code?: number, reason?: string): void {
    if (!this.#isOpen) return
    this.#ended.abort()
    this.#forget()
    this.#session.connections.delete(this)
    this.call.open = false
    this.call.duration = Date.now() - this.call.time
    tell?.()
    this.#handlers?.closed(code, reason)
    this.#changed()
  }

  closed(code?: number, reason?: string): void {
    this.#end(undefined, code, reason)
  }

  drop(): void {
    if (this.#isOpen) this.call.broken = true
    this.#end(() => this.#peer.drop())
  }

  #changed(): void {
    if (this.#session.journal.has(this.call)) this.#session.events.emit('entente:call', this.call)
  }

  #note(direction: CallMessage['direction'], { data, event, id }: Piece, size: number): void {
    const message = { direction, time: Date.now(), data, ...(event && { event }), ...(id && { id }) }
    this.#session.journal.noteMessage(this.call, message, size)
    this.#changed()
  }

  #write(message: MessageModel, piece: Piece): Promise<unknown> | undefined {
    const breaches = piece.data === undefined ? undefined : this.#script.check?.(piece.data, 'message')
    noteBreaches(this.#session, this.call, this.agreement, breaches ?? [])
    const bytes = framed(this.#script.kind, piece)
    const behind = bytes === undefined ? undefined : this.#peer.send(bytes)
    if (bytes !== undefined) this.#note('out', piece, bytes.length)
    const { close, reason } = message
    if (close) this.#end(() => this.#peer.close(Number(close), reason?.toString()))
    return behind
  }

  #sendRaw(data: string | Uint8Array): Promise<unknown> | undefined {
    this.#note('out', { data: typeof data === 'string' ? dataIn(data) : data }, data.length)
    return this.#peer.send(data)
  }

  /** Settles when `work` does, or the stream ends. Undefined in the latter case. */
  async #until<Result>(work: Promise<Result>): Promise<Result | undefined> {
    const result = await this.#session.pending.race(work, this.#ended.signal)
    return this.#isOpen ? (result as Result) : undefined
  }

  #wait(pause: Pause): Promise<unknown> {
    return this.#session.pending.wait(pause, this.#ended.signal)
  }

  /** Waits for its pause, and then for a client that is behind. So a stream that nobody reads makes nothing. */
  async #emit(message: MessageModel, turn: unknown, scope?: Scope): Promise<void> {
    const pause = this.#script.pauseBefore(message)
    if (pause) await this.#wait(pause)
    const behind = this.#isOpen ? this.#write(message, this.#script.make(message, turn, scope)) : undefined
    if (behind) await this.#until(behind)
  }

  async #playSource(source: AsyncIterable<MessageModel>, most: number): Promise<void> {
    const iterator = source[Symbol.asyncIterator]()
    try {
      for (let at = 0; at < most && this.#isOpen; at++) {
        const next = await this.#until(iterator.next())
        if (!next || next.done) return
        await this.#emit(next.value, at)
      }
    } finally {
      iterator.return?.().catch(() => {})
    }
  }

  async #playList(messages: MessageModel[], most: number): Promise<void> {
    const { skipped, end, cutAfter } = this.#script
    const repeats = end === 'repeat' && cutAfter === undefined && messages.length > 0
    const last = repeats ? Infinity : Math.min(messages.length, skipped + most)
    for (let at = skipped; at < last && this.#isOpen; at++) {
      const message = messages[at % messages.length] as MessageModel
      // With no pause at all, a repeat would never let anything else run.
      if (at && at % messages.length === 0 && !this.#script.pauseBefore(message)) await this.#wait(1)
      await this.#emit(message, at)
    }
  }

  async #play(): Promise<void> {
    const { messages, cutAfter, end } = this.#script
    // The adapter has the reply in hand before the first message goes.
    await undefined
    await (Array.isArray(messages)
      ? this.#playList(messages, cutAfter ?? Infinity)
      : this.#playSource(messages, cutAfter ?? Infinity))
    if (!this.#isOpen) return
    if (cutAfter !== undefined || end === 'break') {
      await this.#peer.drained?.()
      later(() => this.drop(), GRACE_MS)
    } else if (end === 'close') this.#end(() => this.#peer.close(1000))
  }

  /** A message from outside the script. With no delay, it goes at once. */
  send(message: MessageModel): void {
    const { scope, make } = this.#script
    const turn = `sent ${this.#turn++}`
    if (message.delay) this.#run(this.#emit(message, turn, scope))
    else if (this.#isOpen) void this.#write(message, make(message, turn, scope))
  }

  receive(sent: string | Uint8Array): void {
    const data = typeof sent === 'string' ? dataIn(sent) : sent
    this.#note('in', { data }, sent.length)
    this.#handlers?.receive(sent)
    const { replies, scope: opened } = this.#script
    if (!replies || this.#handlers || !this.#isOpen) return
    const request = { ...opened.request, body: data }
    const misses: Difference[][] = []
    for (const { on, messages } of replies) {
      const bound = {}
      const found = on === undefined ? [] : bindBody(on, { ...opened, request, values: bound }, bound)
      if (found.length) misses.push(found)
      else {
        this.#run(this.#answer(messages, { ...opened, request, values: { ...opened.values, ...bound } }))
        return
      }
    }
    this.#miss(data, misses.sort((a, b) => a.length - b.length || gap(a) - gap(b))[0] ?? [])
  }

  async #answer(messages: MessageModel[], scope: Scope): Promise<void> {
    const turn = this.#turn++
    if (++this.#unsent > limits.unsentReplies) {
      const reason = `More than ${limits.unsentReplies} replies are waiting to be sent, which is the limit.`
      return this.#end(() => this.#peer.close(POLICY_VIOLATION, reason))
    }
    for (const [at, message] of messages.entries()) await this.#emit(message, `reply ${turn} ${at}`, scope)
    this.#unsent--
  }

  #miss(data: unknown, found: Difference[]): void {
    const { id, source } = this.agreement
    const { journal, events } = this.#session
    const differences = found.map((one) => ({ ...one, field: one.field.replace(/^body/, 'message') }))
    const heading = `No reply of ${nameOf(this.agreement)} matches the message ${show(data)}`
    const message = differences.length
      ? [`${heading}. The nearest differs:`, ...differences.map(showDifference)].join('\n  ')
      : `${heading}, and it has no "replies".`
    const miss = { message, nearest: { id, file: source?.file, line: source?.line }, differences }
    const request = { ...this.call.request, body: ArrayBuffer.isView(data) ? `(${data.byteLength} bytes)` : data }
    events.emit(
      'entente:call',
      journal.open({ outcome: 'miss', request, values: {}, miss }, stringify(request.body).length),
    )
    events.emit(UNANSWERED, miss)
  }
}

/** Tells an adapter of a socket's message that no reply matched. */
export const UNANSWERED = 'entente:unanswered'
