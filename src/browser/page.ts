/** The running mock of one page, as the browser's modules share it. */

import type { Catalogue } from '../catalogue/catalogue.ts'
import type { PageCookies } from '../runtime/page/cookies.ts'
import type { Setting } from '../runtime/page/options.ts'
import { type RunningMock, runningIn } from '../runtime/page/running.ts'
import type { Responder } from './responder.ts'
import type { SavedChoices } from './saved/choices.ts'
import type { SavedStores } from './saved/stores.ts'

export interface Page extends RunningMock {
  setting: Setting
  /** Absent in a story. */
  savedChoices?: SavedChoices
  savedStores?: SavedStores
  /** The frame uses the mock of the page around it. */
  isFrame?: boolean
  jar: PageCookies
  responder: Responder
  /** Settles when the saved choices and records are in force. */
  restored: Promise<unknown>
  /** Settles when choices and records are saved. */
  saved(): Promise<unknown>
  /** Other contracts in place of the files'. It waits for the libraries that they need. */
  replace(catalogue: Catalogue): Promise<void>
}

export const pageOf = (frame: Window): Page | undefined => runningIn(frame) as Page | undefined
