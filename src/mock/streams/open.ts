/** Gives a reply its stream: a body that arrives piece by piece, or a WebSocket. */
import type { Base } from '../../catalogue/body.ts'
import type { MergedOverlay } from '../../catalogue/overlay.ts'
import type { Reply } from '../../http/exchange.ts'
import { STREAM_HEADERS, type StreamKind } from '../../http/framing.ts'
import type { Peer } from '../../http/peer.ts'
import type { ByteStream } from '../../http/stream.ts'
import { type Match, type Rendered, renderReply } from '../reply.ts'
import type { Session } from '../session.ts'
import type { Call } from '../types.ts'
import { Connection } from './connection.ts'
import { isSpent, type Script, scriptOf } from './script.ts'

export interface RenderedStream extends Rendered {
  script: Script
}

/** The status and the headers, with the script of what is to follow. */
export function renderStream(kind: StreamKind, match: Match, base: Base, over: MergedOverlay): RenderedStream {
  // A client fails a socket whose server picks none of the protocols that it offers.
  const [protocol] = match.request.headers['sec-websocket-protocol']?.split(/\s*,\s*/) ?? []
  const isSocket = kind === 'websocket'
  const head = {
    ...base,
    body: '',
    schema: undefined,
    patch: undefined,
    check: undefined,
    headers: { ...STREAM_HEADERS[kind], ...base.headers },
  }
  const { reply, scope } = renderReply(match, head, { ...over, schema: undefined, edits: [] })
  const picks = isSocket && protocol && !reply.headers.some(([name]) => name === 'sec-websocket-protocol')
  const headers: Reply['headers'] = picks ? [...reply.headers, ['sec-websocket-protocol', protocol]] : reply.headers
  const script = scriptOf(kind, match, base, over, scope)
  return {
    reply: { status: isSocket ? 101 : reply.status, headers, body: null },
    value: undefined,
    breaches: [],
    scope,
    script,
  }
}

/** How many pieces may wait for the reader. */
const QUEUED = 8

function bodyFor(connect: (peer: Peer) => Connection, signal?: AbortSignal): ByteStream {
  let connection: Connection
  let waiting: (() => void)[] = []
  const nextRead = (): Promise<void> => new Promise((resolve) => waiting.push(resolve))
  const start = (controller: ReadableStreamDefaultController<Uint8Array>): void => {
    const room = (): number => controller.desiredSize ?? QUEUED
    connection = connect({
      send(data) {
        controller.enqueue(typeof data === 'string' ? new TextEncoder().encode(data) : data)
        return room() > 0 ? undefined : nextRead()
      },
      async drained() {
        while (room() < QUEUED) await nextRead()
      },
      close: () => controller.close(),
      drop: () => controller.error(signal?.aborted ? signal.reason : new TypeError('The connection was lost.')),
    })
  }
  const pull = (): void => {
    for (const wake of waiting) wake()
    waiting = []
  }
  return new ReadableStream({ start, pull, cancel: () => connection.closed() }, { highWaterMark: QUEUED })
}

export function openStream(
  session: Session,
  call: Call,
  match: Match,
  { reply, script }: RenderedStream,
  signal?: AbortSignal,
): Reply {
  const connect = (peer: Peer): Connection => new Connection(session, call, match.agreement, script, peer, signal)
  if (script.kind === 'websocket') return { ...reply, socket: connect }
  if (isSpent(script)) return { status: 204, headers: [], body: null }
  return match.request.method === 'HEAD' ? reply : { ...reply, body: bodyFor(connect, signal) }
}
