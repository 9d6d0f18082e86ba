/** How the messages of a stream are written as bytes. */
import { stringify } from '../values/json.ts'

export type StreamKind = 'sse' | 'ndjson' | 'text' | 'websocket'

/** A message whose templates have been filled. */
export interface Piece {
  data?: unknown
  event?: string
  id?: string
  retry?: number
}

export const STREAM_HEADERS: Record<StreamKind, Record<string, string | null>> = {
  sse: { 'content-type': 'text/event-stream; charset=utf-8', 'cache-control': 'no-cache' },
  ndjson: { 'content-type': 'application/x-ndjson' },
  text: { 'content-type': 'text/plain; charset=utf-8' },
  websocket: { 'content-type': null },
}

const LINE_BREAK = /\r\n|\r|\n/

/** An event's name or id is one line, so that it can never start another field. */
export const oneLine = (text: string): string => text.replace(/[\r\n\0]+/g, ' ')

const textOf = (data: unknown): string => (typeof data === 'string' ? data : stringify(data))

function event({ data, event: name, id, retry }: Piece): string {
  const fields = Object.entries({ event: name, id, retry }).filter(([, value]) => value !== undefined)
  const lines = data === undefined ? [] : textOf(data).split(LINE_BREAK)
  const all = [
    ...fields.map(([key, value]) => `${key}: ${oneLine(String(value))}`),
    ...lines.map((line) => `data: ${line}`),
  ]
  return all.length ? `${all.join('\n')}\n\n` : ''
}

/** Undefined for a message that has nothing to send. */
export function framed(kind: StreamKind, piece: Piece): string | Uint8Array | undefined {
  const { data } = piece
  if (data instanceof Uint8Array) return data
  if (kind === 'sse') return event(piece) || undefined
  if (data === undefined) return undefined
  const text = textOf(data)
  // Text with a line break would be read as two records.
  return kind === 'ndjson' ? `${LINE_BREAK.test(text) ? stringify(text) : text}\n` : text
}
