/** Bodies that arrive piece by piece. */
import { limits } from '../values/limits.ts'

export type ByteStream = ReadableStream<Uint8Array>

export const isStream = (body: unknown): body is ByteStream => typeof (body as ByteStream)?.getReader === 'function'

/** Tells the source that nobody will read on. */
export function cancelStream(stream: Pick<ByteStream, 'cancel'>): void {
  stream.cancel().catch(() => {})
}

export function joinBytes(chunks: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(chunks.reduce((size, { length }) => size + length, 0))
  let at = 0
  for (const chunk of chunks) {
    bytes.set(chunk, at)
    at += chunk.length
  }
  return bytes
}

/** The same pieces until `signal` fires. Then the source is cancelled, and the reader gets an error. */
export function untilAborted(source: ByteStream, signal: AbortSignal, onEnd: () => void): ByteStream {
  const reader = source.getReader()
  const stop = (): void => {
    cancelStream(reader)
    onEnd()
  }
  return new ReadableStream<Uint8Array>(
    {
      start(controller) {
        const abort = (): void => {
          controller.error(signal.reason)
          stop()
        }
        if (signal.aborted) abort()
        else signal.addEventListener('abort', abort)
      },
      async pull(controller) {
        const { done, value } = await reader.read().catch((error) => {
          onEnd()
          throw error
        })
        if (!done) return controller.enqueue(typeof value === 'string' ? new TextEncoder().encode(value) : value)
        onEnd()
        controller.close()
      },
      cancel: stop,
    },
    { highWaterMark: 0 },
  )
}

/** How long the body of a Response that is probably whole may take, before it counts as a stream. */
const WHOLE_MS = 250
/** A test may replace the global one. */
const { setTimeout: later, clearTimeout: callOff } = globalThis

/** A Response made from text, bytes or a Blob has a byte stream. One that code feeds hardly ever does. */
function isByteStream(stream: ByteStream): boolean {
  try {
    stream.getReader({ mode: 'byob' }).releaseLock()
    return true
  } catch {
    return false
  }
}

/** The bytes of a body that is whole already, so that it has a length and can be patched. Otherwise a stream. */
export async function wholeOrStream(body: ByteStream): Promise<Uint8Array<ArrayBuffer> | ByteStream> {
  if (!isByteStream(body)) return body
  const reader = body.getReader()
  const chunks: Uint8Array[] = []
  let timer: ReturnType<typeof later> | undefined
  const late = new Promise<undefined>((resolve) => {
    timer = later(() => resolve(undefined), WHOLE_MS)
  })
  let next = reader.read()
  try {
    for (let size = 0; size < limits.fileBytes; next = reader.read()) {
      const piece = await Promise.race([next, late])
      if (!piece) break
      if (piece.done) return joinBytes(chunks)
      size += piece.value.length
      chunks.push(piece.value)
    }
  } finally {
    callOff(timer)
  }
  return new ReadableStream({
    start: (controller) => chunks.forEach(controller.enqueue, controller),
    async pull(controller) {
      const { done, value } = await next
      if (done) return controller.close()
      controller.enqueue(value)
      next = reader.read()
      next.catch(() => {})
    },
    cancel: () => reader.cancel(),
  })
}
