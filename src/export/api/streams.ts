import type { Base } from '../../catalogue/body.ts'
import type { MergedOverlay } from '../../catalogue/overlay.ts'
import type { Reply } from '../../http/exchange.ts'
import { framed, type StreamKind } from '../../http/framing.ts'
import type { Match } from '../../mock/reply.ts'
import { renderStream } from '../../mock/streams/open.ts'
import { firstMessages } from '../../mock/streams/result.ts'

/** The reply with one round of its messages as its body. A socket's are one to a line. */
export async function streamExample(kind: StreamKind, match: Match, base: Base, over: MergedOverlay): Promise<Reply> {
  const { reply, script } = renderStream(kind, match, base, over)
  const messages = Array.isArray(script.messages) ? script.messages : await firstMessages(script.messages)
  const texts = messages
    .map((message, at) => framed(kind, script.make(message, at)))
    .filter((text) => typeof text === 'string')
  if (kind !== 'websocket') return { ...reply, body: texts.join('') }
  return { ...reply, headers: [...reply.headers, ['content-type', 'text/plain']], body: texts.join('\n') }
}
