/** Makes the messages of a stream from their templates, and holds a message against an agreement's own. */

import { type AgreementModel, type MessageModel, messagesOf, type OverlayModel } from '../contract/model.ts'
import { oneLine, type Piece, type StreamKind } from '../http/framing.ts'
import { withBudget } from '../values/budget.ts'
import { type Difference, differs, plainDifference } from '../values/difference.ts'
import { asText, show } from '../values/json.ts'
import { library } from '../values/lazy.ts'
import { compile, render } from '../values/template/compile.ts'
import type { Scope } from '../values/template/scope.ts'
import type { Check } from '../values/template/template.ts'
import { bodyShape } from './bindings.ts'
import { renderBody } from './body.ts'
import { isSuccess, type MergedOverlay } from './overlay.ts'

/** Undefined when the answer is an ordinary one, as it is under an overlay that gives a body or another status. */
export function streamKind(base: OverlayModel, over: MergedOverlay): StreamKind | undefined {
  return over.replaced || !isSuccess(over.status ?? base.status) ? undefined : (over.stream ?? base.stream)
}

/** `turn` tells it from the stream's other messages, so that its matchers make other data. `edits` act on objects. */
export function makeMessage(
  agreement: AgreementModel,
  { data, schema, event, id, retry }: MessageModel,
  outer: Scope,
  turn: unknown,
  { edits = [], rendered }: { edits?: MergedOverlay['edits']; rendered?: boolean } = {},
): Piece {
  const scope = { ...outer, seed: () => `${outer.seed()} ${turn}` }
  const text = (written: unknown, at: string): string | undefined =>
    written == null ? undefined : oneLine(asText(rendered ? written : render(written, scope, at)))
  const response = { body: data, schema }
  const over = { edits: typeof (data ?? schema) === 'object' ? edits : [] }
  return {
    data: withBudget(() => renderBody({ ...agreement, response }, { ...response, rendered }, over, scope)),
    event: text(event, 'event'),
    id: text(id, 'id'),
    retry,
  }
}

/** The messages of the response that send something. */
export const ownMessages = ({ response }: AgreementModel): MessageModel[] =>
  messagesOf(response).flatMap(([, one]) => (one.data === undefined && one.schema === undefined ? [] : one))

/** None if it has the shape of one of `among`. Otherwise the differences from the nearest. */
export function unlikeMessages(
  agreement: AgreementModel,
  among: MessageModel[],
  piece: Piece,
  at: string,
  how: Check,
): Difference[] {
  const nameOf = ({ event = 'message' }: { event?: unknown }): string => String(event)
  const named = among.filter((one) => !compile(nameOf(one)).check(nameOf(piece), [], { ...how, mode: 'exact' }).length)
  if (!named.length)
    return differs([at, 'event'], [...new Set(among.map(nameOf))].map(show).join(' or '), nameOf(piece))
  const results = named.map(({ data, schema }) =>
    schema === undefined
      ? compile(bodyShape(agreement, { body: data })).check(piece.data, [at, 'data'], how)
      : library('schema').validate(schema, piece.data, `${at}.data`).map(plainDifference),
  )
  // One that differs inside is nearer than one of another type altogether.
  const distance = (found: Difference[]): number => (found[0]?.field === `${at}.data` ? 1000 : found.length)
  return results.sort((a, b) => distance(a) - distance(b))[0] as Difference[]
}
