/** Marks the requests that no mock may answer: our own, and those that a mock has left to the network. */
import { AsyncLocalStorage } from 'node:async_hooks'

/** All copies of this module share it. */
const SHARED = Symbol.for('entente.direct')
const marks: AsyncLocalStorage<true> = Reflect.get(globalThis, SHARED) ?? new AsyncLocalStorage()
Reflect.set(globalThis, SHARED, marks)

/** The exemption covers all that follows from `send`: happy-dom's fetch, for one, sends its request through `node:http` later. */
export const directly = <Result>(send: () => Result): Result => marks.run(true, send)

export const isDirect = (): boolean => !!marks.getStore()

const released = new Set<{ method: string; url: string }>()

/**
 * For a request whose client calls the app back, as an XHR does: under `directly`, what the app sends from there would
 * go past the mock too. Gives the function to call when the request is over.
 */
export function release({ method, url }: Request): () => void {
  const request = { method, url: url.split('#', 1)[0] as string }
  released.add(request)
  return () => released.delete(request)
}

/** A DOM may send a preflight first. */
export const isReleased = (method: string | undefined, url: string): boolean =>
  [...released].some((one) => one.url === url && (method === one.method || method === 'OPTIONS'))
