import type { Engine } from '../mock/session.ts'
import type { Setting } from './options.ts'
import type { Responder } from './responder.ts'
import type { Session } from './saved/choices.ts'

/** The running mock of one page. */
export interface Page {
  engine: Engine
  setting: Setting
  /** Absent in a story. */
  session?: Session
  responder: Responder
  /** Requests are answered from here on. */
  ready: Promise<unknown>
  /** Settles when choices and records are saved. */
  saved(): Promise<unknown>
  /** Other contracts in place of the files'. `checked` says that the loader has checked them. */
  replace(contracts: unknown, checked?: boolean): void
}

export const PAGE: unique symbol = Symbol.for('entente.page')

export const pageOf = (frame: Window): Page | undefined => Reflect.get(frame, PAGE)
