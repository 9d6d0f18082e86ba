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
  /** The tab to which those details lead back. */
  from?: Tab
  /** The id of the call whose details are open. It does not outlast a reload, since the journal does not. */
  call?: number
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
  faults: string[]
  /** The edit breaks the agreement and has no other fault, so `unchecked` would let it through. */
  breaksAgreement: boolean
}

/** A scenario by its name, a pin or an override by its agreement's id, or the chosen user. */
export interface Choice {
  kind: 'scenario' | 'pin' | 'override' | 'user'
  name: string
}

export interface Overruling {
  choice: Choice
  by: Choice
  /** The ids of the agreements on which that is so. Left out when the choice has no effect anywhere. */
  agreements?: string[]
}

export interface Host {
  mock: Mock
  dev?: DevActions
  records: RecordsHost
  /** By agreement id. */
  edits(): Map<string, Edit>
  /** With no edit, the agreement's is removed. */
  edit(id: string, edit?: Edit): Promise<Refusal | undefined>
  /** The edits that their agreements no longer allow. */
  offEdits(): ReadonlyMap<string, { edit: Edit; reason: string }>
  /** The body that the agreement gives with no overlay, if that can be told. */
  plainAnswer(id: string): unknown
  overrulings(): Overruling[]
  /** The ids of the agreements whose pattern fits this path. */
  agreementsAt(path: string): Set<string>
  /** The first records of each store that agreements sign in against. */
  users(): SignedIn[]
  /** The user's name, email and role, as far as the user has them. */
  userNames(user: SignedIn): string[]
  /** With no user, the app's own sign-in counts again. With null, nobody is signed in. */
  signIn(user?: SignedIn | null): void
  /** Whether this page's mock holds the call's stream open. */
  isOpen(call: Call): boolean
  /** Text that is JSON is sent as its value. */
  send(call: Call, text: string, event?: string): Refusal | undefined
  /** Ends its stream as a lost connection does. */
  breakOff(call: Call): void
  /** The page's address with the present choices, and the user that it carries. It lacks one that only this browser has. */
  link(): { href: string; user?: SignedIn | null; lacksUser: boolean }
  notices(): readonly string[]
  dismissNotices(): void
  /** Makes the app show the present choices. True when the page is reloading for that. */
  refreshApp(): Promise<boolean>
  keepView(view: View): void
  keepCorner(corner: Corner): void
}
