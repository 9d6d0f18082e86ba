/** The protocol of `graphql-ws`, and its forerunner's. Each operation on the socket is answered as a POST of it is. */
import type { AgreementModel } from '../../contract/model.ts'
import type { Reply } from '../../http/exchange.ts'
import { type Sent, sentIn } from '../../http/graphql.ts'
import { dataIn } from '../../http/json-body.ts'
import type { Listener, Peer } from '../../http/peer.ts'
import type { ParsedRequest } from '../../http/request.ts'
import { type ByteStream, isStream } from '../../http/stream.ts'
import { type Fields, isFields, isText, lowerKeys, own, stringify } from '../../values/json.ts'
import type { Answered, ProtocolHost } from '../protocol.ts'
import { resultIn, withOperation } from './call.ts'

type Ask = (payload: unknown, headers: Record<string, string>, signal: AbortSignal) => Promise<Answered>

/** By subprotocol, the types of the messages that differ between the two. */
const DIALECTS = {
  'graphql-transport-ws': { start: 'subscribe', stop: 'complete', result: 'next' },
  'graphql-ws': { start: 'start', stop: 'stop', result: 'data' },
}
type Dialect = (typeof DIALECTS)[keyof typeof DIALECTS]

/** A browser can give a socket no headers, so apps send them when they greet the server. */
function headersIn(payload: unknown): Record<string, string> {
  const given = [payload, own(payload, 'headers')].filter(isFields).flatMap((fields) => Object.entries(fields))
  return lowerKeys(Object.fromEntries(given.filter((pair): pair is [string, string] => isText(pair[1]))))
}

class GraphqlSocket implements Listener {
  readonly #peer: Peer
  readonly #dialect: Dialect
  readonly #ask: Ask
  readonly #running = new Map<unknown, AbortController>()
  /** Undefined until the client has greeted. */
  #headers?: Record<string, string>

  constructor(peer: Peer, dialect: Dialect, ask: Ask) {
    this.#peer = peer
    this.#dialect = dialect
    this.#ask = ask
  }

  #send(message: Fields): Promise<unknown> | undefined {
    return this.#peer.send(stringify(message))
  }

  #refuse(code: number, reason: string): void {
    this.closed()
    this.#peer.close(code, reason)
  }

  receive(sent: string | Uint8Array): void {
    const message = isText(sent) ? dataIn(sent) : undefined
    const { type, id, payload } = isFields(message) ? message : ({} as Fields)
    const { start, stop } = this.#dialect
    if (type === 'connection_init') {
      this.#headers = headersIn(payload)
      this.#send({ type: 'connection_ack' })
    } else if (type === 'ping') this.#send({ type: 'pong' })
    else if (type === stop) this.#stop(id)
    else if (type === 'connection_terminate') this.#refuse(1000, '')
    else if (type === 'pong') return
    else if (type !== start || !sentIn(payload)) this.#refuse(4400, 'Invalid message received')
    else if (!this.#headers) this.#refuse(4401, 'Unauthorized')
    else if (this.#running.has(id)) this.#refuse(4409, 'Subscriber already exists')
    else void this.#run(id, payload, this.#headers)
  }

  #stop(id: unknown): void {
    this.#running.get(id)?.abort()
    this.#running.delete(id)
  }

  closed(): void {
    for (const id of [...this.#running.keys()]) this.#stop(id)
  }

  /** Each piece of the stream is one result. */
  async #relay(id: unknown, results: ByteStream): Promise<void> {
    const reader = results.getReader()
    for (let next = await reader.read(); !next.done; next = await reader.read())
      await this.#send({ id, type: this.#dialect.result, payload: dataIn(new TextDecoder().decode(next.value)) })
  }

  async #run(id: unknown, payload: unknown, headers: Record<string, string>): Promise<void> {
    const running = new AbortController()
    this.#running.set(id, running)
    try {
      const answer = await this.#ask(payload, headers, running.signal)
      if (answer.failed || running.signal.aborted) throw new Error('The connection is lost.')
      const body = answer.reply?.body
      const result = isStream(body) ? undefined : resultIn(answer)
      if (isStream(body)) await this.#relay(id, body)
      else if (own(result, 'data') !== undefined) this.#send({ id, type: this.#dialect.result, payload: result })
      const isRefused = result !== undefined && own(result, 'data') === undefined
      this.#running.delete(id)
      this.#send(isRefused ? { id, type: 'error', payload: own(result, 'errors') } : { id, type: 'complete' })
    } catch {
      // The client has stopped this operation, or else a scenario or a reset has broken the connection.
      if (running.signal.aborted) return
      this.closed()
      this.#peer.drop()
    }
  }
}

/** Undefined for any request but a GraphQL socket at an endpoint that has subscriptions. */
export function openSocket(
  parsed: ParsedRequest,
  agreements: AgreementModel[],
  host: ProtocolHost,
): Answered<never> | undefined {
  const { request } = parsed
  const { tags, scenarios } = host
  const offered = request.headers['sec-websocket-protocol']?.split(/\s*,\s*/) ?? []
  const protocol = offered.find((name) => Object.hasOwn(DIALECTS, name))
  const subscribing = agreements.filter((one) => one.request.graphql?.endpoint.subscribes)
  if (!protocol || !subscribing.length) return undefined
  const isLeftOut = tags.length > 0 && !subscribing.some((one) => one.tags.some((tag) => tags.includes(tag)))
  if (isLeftOut || scenarios.includes('live')) return {}
  if (scenarios.includes('offline')) return { failed: true }

  const ask: Ask = async (body, given, signal) => {
    const headers = { ...request.headers, ...given, accept: '*/*' }
    const posted = { ...parsed, request: { ...request, method: 'POST', headers, body }, socket: false }
    const answer = await host.answer(withOperation(posted, sentIn(body) as Sent, host), { signal })
    if (answer.call?.miss) host.reportMiss(answer.call.miss)
    return answer
  }
  const reply: Reply = {
    status: 101,
    headers: [['sec-websocket-protocol', protocol]],
    body: null,
    socket: (peer) => new GraphqlSocket(peer, own(DIALECTS, protocol) as Dialect, ask),
  }
  return { reply }
}
