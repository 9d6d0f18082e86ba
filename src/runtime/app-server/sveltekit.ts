/**
 * SvelteKit's `fetch` hands a request for the app's own origin straight to its router, and has no hook that a plugin
 * could use. So we change that one call as its module loads. No file on disk changes.
 */
import { LOCAL_FETCH } from './request-context.ts'

export const SVELTEKIT_FETCH: RegExp = /\/@sveltejs\/kit\/src\/runtime\/server\/fetch\.js/
const CALL = /await (internal_fetch\(request, [^()]*\))/

/** Undefined when the code has no such call. */
export function withLocalFetch(code: string): string | undefined {
  if (!CALL.test(code)) return undefined
  return code.replace(CALL, `await (globalThis[Symbol.for('${LOCAL_FETCH}')]?.(request, () => $1) ?? $1)`)
}
