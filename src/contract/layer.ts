/** Reads a response or an overlay. */
import { type Fields, isFields, listOf, lowerKeys, show } from '../values/json.ts'
import { below, type Report } from '../values/report.ts'
import { overlay } from './keys/response.ts'
import { checkKeys } from './keys/section.ts'
import { message as MESSAGE, reply as REPLY } from './keys/stream.ts'
import type { Layer, MessageModel, Pause } from './model.ts'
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

function readStream(layer: Layer, report: Report): void {
  if (layer.stream && (layer.body != null || layer.file))
    report(['stream'], 'A stream has no "body" or "file".', 'Put what it sends in "messages".')
  if (layer.every) layer.every = delayOf(layer.every) as Pause
  if (layer.messages) layer.messages = readMessages(layer.messages, report)
  if (!layer.replies) return
  layer.replies = layer.replies.map((reply, at) => {
    const { on, messages } = checkKeys(reply, REPLY, below(report, 'replies', at))
    return { on, messages: readMessages(messages, below(report, 'replies', at)) }
  })
}

export function readLayer(written: unknown, report: Report): Layer {
  if (!isFields(written)) {
    report([], `Expected an object with the keys of a response, got ${show(written)}.`, 'Write { status, body }.')
    return {}
  }
  const layer: Layer = checkKeys(written, overlay, report)
  if (layer.file && layer.body != null) report(['file'], 'There is both a "file" and a "body".', 'Keep one.')
  if (layer.status) layer.status = statusOf(layer.status) ?? layer.status
  if (layer.headers) layer.headers = lowerKeys(layer.headers)
  if (layer.delay) layer.delay = delayOf(layer.delay)
  for (const key of ['activate', 'deactivate'] as const) if (key in layer) layer[key] = namesOf(layer[key])
  readStream(layer, report)
  return layer
}

export function readScenarios(written: unknown, report: Report): Map<string, Layer> {
  const scenarios = new Map<string, Layer>()
  for (const [name, one] of Object.entries((written ?? {}) as Fields)) {
    const here = below(report, 'scenarios', name)
    if (!name.trim() || name.includes(','))
      here([], `A scenario cannot be named ${show(name)}.`, 'Use a name without commas.')
    scenarios.set(name, readLayer(one ?? {}, here))
  }
  return scenarios
}
