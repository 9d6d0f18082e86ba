/** All that the panel knows of the page around it. */

import type { Call, Mock, Overlay } from '../src/index.ts'
import type { DevActions } from './dev-actions.ts'
import type { SignedIn } from './mock-types.ts'
import type { RecordsHost, RecordsView } from './records/host.ts'

export const TABS = ['scenarios', 'requests', 'agreements', 'records'] as const
/** Clockwise. */
export const CORNERS = ['bottom right', 'bottom left', 'top left', 'top right'] as const

export type Tab = (typeof TABS)[number]
export type Corner = (typeof CORNERS)[number]

/** Where the user is in the panel. It outlasts a reload. */
export interface View extends RecordsView {
  open: boolean
  tab: Tab
  /** The id of the agreement whose details are open. */
  agreement?: string
  scenarioFilter?: string
  agreementFilter?: string
  grouping?: 'file' | 'tag'
  /** What is typed and not yet sent, by a key that its form chooses. */
  drafts?: Record<string, string>
  /** The `data-focus` of the control that caused a reload. */
  focus?: string
}

/** What the editor can change of an agreement's answer. */
export type Edit = Pick<Overlay, 'status' | 'delay' | 'body' | 'unchecked'>

export interface Refusal {
  faults: { message: string; remedy?: string }[]
  /** The edit breaks the agreement and has no other fault, so `unchecked` would let it through. */
  breaksAgreement: boolean
}

export interface Host {
  mock: Mock
  dev?: DevActions
  records: RecordsHost
  /** By agreement id. */
  edits(): Map<string, Edit>
  /** With no edit, the agreement's is removed. */
  edit(id: string, edit?: Edit): Refusal | undefined
  /** The first records of each store that agreements sign in against. */
  users(): SignedIn[]
  userName(user: SignedIn): string
  /** With no user, the app's own sign-in counts again. */
  signIn(user?: SignedIn): void
  /** Whether this page's mock holds the call's stream open. */
  isOpen(call: Call): boolean
  /** Text that is JSON is sent as its value. */
  send(call: Call, text: string, event?: string): Refusal | undefined
  /** Ends its stream as a lost connection does. */
  breakOff(call: Call): void
  /** The page's address with the present choices. */
  link(): string
  notices(): readonly string[]
  dismissNotices(): void
  /** Makes the app show the present choices. True when the page is reloading for that. */
  refreshApp(): Promise<boolean>
  keepView(view: View): void
  keepCorner(corner: Corner): void
}
