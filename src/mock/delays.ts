import type { Layer } from '../contract/model.ts'

/** The answers that are being held back. */
export class Delays {
  readonly #ends = new Set<() => void>()

  /** False when the request was aborted, or the mock reset, before the time was up. */
  wait(delay: NonNullable<Layer['delay']>, signal?: AbortSignal): Promise<boolean> {
    return new Promise((resolve) => {
      const end = (elapsed: boolean): void => {
        clearTimeout(timer)
        signal?.removeEventListener('abort', cancel)
        this.#ends.delete(cancel)
        resolve(elapsed)
      }
      const cancel = (): void => end(false)
      const ms = typeof delay === 'object' ? delay[0] + Math.random() * (delay[1] - delay[0]) : delay
      const timer = ms === 'forever' ? undefined : setTimeout(end, ms, true)
      this.#ends.add(cancel)
      signal?.addEventListener('abort', cancel)
      if (signal?.aborted) cancel()
    })
  }

  cancel(): void {
    for (const cancel of this.#ends) cancel()
  }
}
