/** Reads a response or an overlay. */
import { isFields, listOf, lowerKeys, show } from '../values/json.ts'
import { below, type Report } from '../values/report.ts'
import { overlay as OVERLAY } from './keys/response.ts'
import { checkKeys } from './keys/section.ts'
import { message as MESSAGE, reply as REPLY } from './keys/stream.ts'
import type { MessageModel, OverlayModel, Pause } from './model.ts'
import { delayOf, statusOf } from './scalars.ts'

export const namesOf = (written: unknown): string[] => listOf(written).map(String)

export function readMessage(written: unknown, report: Report): MessageModel {
  if (!isFields(written) || ArrayBuffer.isView(written)) return { data: written }
  const kept: MessageModel = checkKeys(written, MESSAGE, report)
  if (!Object.keys(written).some((key) => Object.hasOwn(MESSAGE.keys, key)))
    report([], `Expected a message, got ${show(written)}.`, 'Put what it sends under "data".')
  if (kept.delay) kept.delay = delayOf(kept.delay) as Pause
  return kept
}

const readMessages = (written: unknown, report: Report): MessageModel[] =>
  listOf(written).map((one, at) => readMessage(one, below(report, 'messages', at)))

function readStream(overlay: OverlayModel, report: Report): void {
  if (overlay.stream && (overlay.body != null || overlay.file))
    report(['stream'], 'A stream has no "body" or "file".', 'Put what it sends in "messages".')
  if (overlay.every) overlay.every = delayOf(overlay.every) as Pause
  if (overlay.messages) overlay.messages = readMessages(overlay.messages, report)
  if (!overlay.replies) return
  overlay.replies = overlay.replies.map((reply, at) => {
    const { on, messages } = checkKeys(reply, REPLY, below(report, 'replies', at))
    return { on, messages: readMessages(messages, below(report, 'replies', at)) }
  })
}

export function readOverlay(written: unknown, report: Report): OverlayModel {
  if (!isFields(written)) {
    report([], `Expected an object with the keys of a response, got ${show(written)}.`, 'Write { status, body }.')
    return {}
  }
  const overlay: OverlayModel = checkKeys(written, OVERLAY, report)
  if (overlay.file && overlay.body != null) report(['file'], 'There is both a "file" and a "body".', 'Keep one.')
  if (overlay.status) overlay.status = statusOf(overlay.status) ?? overlay.status
  if (overlay.headers) overlay.headers = lowerKeys(overlay.headers)
  if (overlay.delay) overlay.delay = delayOf(overlay.delay)
  for (const key of ['activate', 'deactivate'] as const) if (key in overlay) overlay[key] = namesOf(overlay[key])
  readStream(overlay, report)
  return overlay
}

const NO_SCENARIOS: ReadonlyMap<string, OverlayModel> = new Map()

export function readScenarios(written: unknown, report: Report): ReadonlyMap<string, OverlayModel> {
  if (written == null) return NO_SCENARIOS
  const scenarios = new Map<string, OverlayModel>()
  for (const [name, one] of Object.entries(written)) {
    const here = below(report, 'scenarios', name)
    if (!name.trim() || name.includes(','))
      here([], `A scenario cannot be named ${show(name)}.`, 'Use a name without commas.')
    scenarios.set(name, readOverlay(one ?? {}, here))
  }
  return scenarios
}
