/** The listeners of one mock. */
import type { MockEvents, Undo } from './types.ts'

type Listener = (detail: never) => void

export class Events {
  readonly #listeners = new Map<string, Set<Listener>>()

  on<Name extends keyof MockEvents>(event: Name, listener: (detail: MockEvents[Name]) => void): Undo
  on(event: string, listener: Listener): Undo
  on(event: string, listener: Listener): Undo {
    const listeners = this.#listeners.get(event) ?? new Set()
    this.#listeners.set(event, listeners.add(listener))
    return () => void listeners.delete(listener)
  }

  /** A listener that throws does not spoil the request that it heard of. */
  emit(event: string, detail: unknown): void {
    for (const listener of [...(this.#listeners.get(event) ?? [])]) {
      try {
        listener(detail as never)
      } catch (error) {
        console.error(`[entente] A listener to "${event}" threw:`, error)
      }
    }
  }
}
