/** The shapes of a stream's messages. */
import { bodyShape } from '../catalogue/bindings.ts'
import { type AgreementModel, messagesOf } from '../contract/model.ts'
import type { StreamKind } from '../http/framing.ts'
import type { Schema } from '../values/schema/structure.ts'
import { compile } from '../values/template/compile.ts'
import type { Reading } from '../values/template/template.ts'
import { union } from '../values/template/union.ts'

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
