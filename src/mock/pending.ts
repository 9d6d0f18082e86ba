/** The answers that are not over yet: those held back, functions that are running, and open streams. */
import type { OverlayModel } from '../contract/model.ts'
import { type ByteStream, untilAborted } from '../http/stream.ts'

export const CANCELLED: unique symbol = Symbol('cancelled')

export class Pending {
  readonly #cancels = new Set<() => void>()

  /** Calls `cancel` when the request is aborted or the mock is reset, until the result is called. */
  watch(cancel: () => void, signal?: AbortSignal): () => void {
    this.#cancels.add(cancel)
    signal?.addEventListener('abort', cancel)
    if (signal?.aborted) queueMicrotask(cancel)
    return () => {
      signal?.removeEventListener('abort', cancel)
      this.#cancels.delete(cancel)
    }
  }

  race<Result>(work: Promise<Result>, signal?: AbortSignal): Promise<Result | typeof CANCELLED> {
    let forget: () => void
    return new Promise<Result | typeof CANCELLED>((resolve, reject) => {
      forget = this.watch(() => resolve(CANCELLED), signal)
      work.then(resolve, reject)
    }).finally(() => forget())
  }

  /** False when it was cancelled before the time was up. */
  async wait(delay: NonNullable<OverlayModel['delay']>, signal?: AbortSignal, since?: number): Promise<boolean> {
    const ms = typeof delay === 'object' ? delay[0] + Math.random() * (delay[1] - delay[0]) : delay
    let timer: ReturnType<typeof setTimeout> | undefined
    const elapsed = new Promise((resolve) => {
      if (ms === 'forever') return
      const left = ms - (since === undefined ? 0 : Math.max(Date.now() - since, 0))
      if (left > 0 || since === undefined) timer = setTimeout(resolve, left)
      else resolve(undefined)
    })
    const result = await this.race(elapsed, signal)
    clearTimeout(timer)
    return result !== CANCELLED
  }

  /** A stream that breaks off when it is cancelled, as a lost connection does. */
  stream(source: ByteStream, signal?: AbortSignal): ByteStream {
    const controller = new AbortController()
    const cancel = (): void => controller.abort(signal?.aborted ? signal.reason : new TypeError('The mock was reset.'))
    return untilAborted(source, controller.signal, this.watch(cancel, signal))
  }

  cancel(): void {
    for (const cancel of this.#cancels) cancel()
  }
}
