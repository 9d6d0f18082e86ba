import type { AgreementModel } from '../contract/model.ts'
import { own } from '../values/json.ts'
import { limits } from '../values/limits.ts'
import { hash } from '../values/random.ts'
import type { MockRequest } from '../values/template/scope.ts'

/** Each caller's window opens with its first request. */
export class Quotas {
  readonly #windows = new Map<string, { ends: number; used: number }>()

  /** Counts the request. Past the limit, gives the seconds until the next one is allowed. */
  take({ id, quota }: AgreementModel, request: MockRequest): number | undefined {
    if (!quota) return undefined
    const caller = String(quota.by ? own(request.headers, quota.by) : '')
    // A header may be long, and only its sameness counts.
    const key = `${id}\n${hash(caller)} ${hash(`${caller.length}${caller}`)}`
    const now = Date.now()
    let window = this.#windows.get(key)
    if (!window || window.ends <= now) {
      window = { ends: now + quota.ms, used: 0 }
      this.#windows.delete(key)
      this.#windows.set(key, window)
      if (this.#windows.size > limits.counters) this.#windows.delete(this.#windows.keys().next().value as string)
    }
    return ++window.used > quota.limit ? Math.ceil((window.ends - now) / 1000) : undefined
  }

  reset(): void {
    this.#windows.clear()
  }
}
