/** The little of Storybook that this adapter uses. It imports none of it, and so fits any renderer. */
import type { Mock } from '../mock/types.ts'
import type { EntenteParameters } from './parameters.ts'

export interface StoryContext {
  id: string
  viewMode?: string
  parameters: { entente?: EntenteParameters; docs?: { story?: object } }
  globals: Record<string, unknown>
  /** New for each story, and for each remount of one. */
  abortSignal?: AbortSignal
  /** The object that a play function gets. Hooks may get a copy. */
  context?: object
  mock?: Mock
}

interface StorybookWindow {
  __STORYBOOK_ADDONS_CHANNEL__?: {
    emit(event: string, detail: object): void
    on(event: string, listener: (detail: { storyId?: string }) => void): void
    off(event: string, listener: (detail: { storyId?: string }) => void): void
  }
  __STORYBOOK_PREVIEW__?: {
    currentSelection?: { storyId: string }
    storyStoreValue?: { userGlobals?: { get(): Record<string, unknown> } }
  }
}

export const storybookIn = (frame: Window): StorybookWindow => frame as StorybookWindow

/** The name of the toolbar's global. */
export const GLOBAL = 'entente'
