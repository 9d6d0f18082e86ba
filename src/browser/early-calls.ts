import { hasKit, onKit } from '../kits/registry.ts'
import type { Engine } from '../mock/session.ts'

type Method = (...given: unknown[]) => unknown

/**
 * `add` and `override` need the full kit, and a script that runs while the page loads may find it missing. Such a
 * call waits for it, as do the app's requests and, to keep the order, the choices that follow.
 */
export function deferEarlyCalls(engine: Engine): void {
  const methods = engine.mock as unknown as Record<string, Method>
  let waiting = false
  for (const name of ['add', 'override', 'use', 'pin', 'reset']) {
    const method = methods[name] as Method
    methods[name] = (...given) => {
      waiting ||= name === 'add' || name === 'override'
      if (hasKit('full') || !waiting) return method(...given)
      let undo: unknown
      let wanted = true
      onKit('full', () => {
        try {
          if (wanted) undo = method(...given)
        } catch (error) {
          console.error('[entente]', error)
        }
      })
      engine.waitFor(['full'])
      return () => {
        wanted = false
        if (typeof undo === 'function') undo()
      }
    }
  }
}
