/** How code in a page finds the mock that the plugin has started there. */
import type { Session } from '../../mock/session.ts'
import type { Mock } from '../../mock/types.ts'

export interface RunningMock {
  session: Session
  mock: Mock
  /** Requests are answered from here on. */
  ready: Promise<unknown>
}

export const PAGE: unique symbol = Symbol.for('entente.page')

export const runningIn = (frame: Window): RunningMock | undefined => Reflect.get(frame, PAGE)
