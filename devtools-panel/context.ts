import type { Edit, Host, Overruling, View } from './host.ts'
import type { Counts, MockState } from './mock-types.ts'

/** What each part of the panel renders from, and acts through. Every update brings a new one. */
export interface Context {
  host: Host
  view: View
  state: MockState
  counts: Counts
  edits: Map<string, Edit>
  /** The choices that are on and do nothing. */
  overrulings(): Overruling[]
  /** Changes whenever the stores may have. */
  storesVersion: number
  /** `focus` is the `data-focus` of the control that gets the focus afterwards. */
  go(change: Partial<View>, focus?: string): void
  /** A text that is being typed. It outlasts its form, and a reload. */
  draft(key: string): string | undefined
  /** With no text, the draft is dropped. It renders nothing anew. */
  keepDraft(key: string, text?: string): void
  /** Shows a short message. `copyable` is a text that the clipboard would not take. */
  say(message: string, copyable?: string): void
  /** To be called after changing the mock. */
  switched(focus?: string): void
}
