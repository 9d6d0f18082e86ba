/** What a stream tells a reader: the shapes of its messages, and an example of them. */
import { bodyShape } from '../../catalogue/bindings.ts'
import type { Base } from '../../catalogue/body.ts'
import type { Stack } from '../../catalogue/overlay.ts'
import { type AgreementModel, messagesOf } from '../../contract/model.ts'
import type { Reply } from '../../http/exchange.ts'
import { framed, type StreamKind } from '../../http/framing.ts'
import type { Match } from '../../mock/reply.ts'
import { renderStream } from '../../mock/streams/open.ts'
import { firstMessages } from '../../mock/streams/result.ts'
import type { Schema } from '../../values/schema/structure.ts'
import { compile } from '../../values/template/compile.ts'
import type { Reading } from '../../values/template/template.ts'
import { union } from '../../values/template/union.ts'

export interface StreamShape {
  kind: StreamKind
  /** The `data` that it sends, by the name of the event. Those with no name are under `message`. */
  events: Map<string, Schema>
  /** What a socket's replies answer to. */
  accepts?: Schema
}

export function streamShape(
  agreement: AgreementModel,
  reading: Reading,
  adopt: (schema: Schema) => Schema,
): StreamShape | undefined {
  const { response } = agreement
  if (!response.stream) return undefined
  const shapes = new Map<string, Schema[]>()
  for (const [, { data, schema, event = 'message' }] of messagesOf(response)) {
    if (data === undefined && schema === undefined) continue
    const shape = schema === undefined ? compile(bodyShape(agreement, { body: data })).describe(reading) : adopt(schema)
    shapes.set(String(event), [...(shapes.get(String(event)) ?? []), shape])
  }
  const accepted = response.replies?.map(({ on }) =>
    on === undefined ? {} : compile(on).describe({ ...reading, exact: true }),
  )
  return {
    kind: response.stream,
    events: new Map([...shapes].map(([event, all]) => [event, union(all)])),
    accepts: accepted?.length ? union(accepted) : undefined,
  }
}

/** The reply with one round of its messages as its body. A socket's are one to a line. */
export async function streamExample(kind: StreamKind, match: Match, base: Base, over: Stack): Promise<Reply> {
  const { reply, script } = renderStream(kind, match, base, over)
  const messages = Array.isArray(script.messages) ? script.messages : await firstMessages(script.messages)
  const texts = messages
    .map((message, at) => framed(kind, script.make(message, at)))
    .filter((text) => typeof text === 'string')
  if (kind !== 'websocket') return { ...reply, body: texts.join('') }
  return { ...reply, headers: [...reply.headers, ['content-type', 'text/plain']], body: texts.join('\n') }
}
