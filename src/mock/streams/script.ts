/** What a stream is to do for one request: its messages, its pauses and its end, once the overlays have had their say. */
import type { Base } from '../../catalogue/body.ts'
import { makeMessage } from '../../catalogue/messages.ts'
import type { MergedOverlay } from '../../catalogue/overlay.ts'
import type { MessageModel, OverlayModel, Pause } from '../../contract/model.ts'
import type { Piece, StreamKind } from '../../http/framing.ts'
import type { Scope } from '../../values/template/scope.ts'
import type { Match } from '../reply.ts'

/** Where a function's iterable is broken off, since nobody knows its length. */
const HALF_OF_UNKNOWN = 2

export interface Script {
  kind: StreamKind
  messages: MessageModel[] | AsyncIterable<MessageModel>
  /** How many of them the client has had already. */
  skipped: number
  /** After how many more the connection is lost. */
  cutAfter?: number
  end: NonNullable<OverlayModel['end']>
  /** Undefined when it stays silent. */
  replies?: OverlayModel['replies']
  scope: Scope
  check?: Base['check']
  pauseBefore(message: MessageModel): Pause
  /** `scope` is given for a message that is not among the script's own, such as a reply. */
  make(message: MessageModel, turn: unknown, scope?: Scope): Piece
}

export function scriptOf(
  kind: StreamKind,
  { agreement, request }: Match,
  base: Base,
  over: MergedOverlay,
  scope: Scope,
): Script {
  const { silent, cut, spacing = 0 } = over
  const edits = base.patch === undefined ? over.edits : [{ patch: base.patch }, ...over.edits]
  const messages = silent ? [] : (over.messages ?? base.source ?? base.messages ?? [])
  const rendered = base.rendered && !over.messages
  const make: Script['make'] = (message, turn, other) =>
    makeMessage(agreement, message, other ?? scope, turn, { edits, rendered: rendered && !other })
  const lastId = kind === 'sse' ? request.headers['last-event-id'] : undefined
  const isLast = ({ id }: MessageModel, at: number): boolean => id != null && make({ id }, at).id === lastId
  const skipped = lastId && Array.isArray(messages) ? messages.findIndex(isLast) + 1 : 0
  const half = Array.isArray(messages) ? Math.ceil((messages.length - skipped) / 2) : HALF_OF_UNKNOWN
  const end = silent ? 'never' : (over.end ?? base.end ?? (kind === 'websocket' ? 'never' : 'close'))
  return {
    kind,
    messages,
    skipped,
    cutAfter: cut ? half : undefined,
    end,
    replies: silent ? undefined : (over.replies ?? base.replies ?? []),
    scope,
    make,
    check: over.unchecked || base.unchecked ? undefined : base.check,
    pauseBefore({ delay }) {
      const pause = delay ?? over.every ?? base.every ?? 0
      return Math.max(...[pause].flat()) < spacing ? spacing : pause
    },
  }
}

/** Whether a client that has come back has had everything. A 204 tells an EventSource to stop asking. */
export function isSpent({ messages, skipped, end }: Script): boolean {
  return Array.isArray(messages) && skipped > 0 && skipped === messages.length && end === 'close'
}
