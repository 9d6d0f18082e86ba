/** This adapter uses parts of Storybook that are not public. When a release drops one, it says what stops working. */
import { type StoryContext, storybookIn } from './preview.ts'

let isChecked = false

/** `isCompleted` says whether the plugin has passed the project's annotations through this adapter. */
export function checkInternals(context: StoryContext, isCompleted: boolean): void {
  // A story that a test runner renders has no preview around it.
  if (isChecked || !/\/iframe(\.html)?$/.test(location.pathname)) return
  isChecked = true
  const { __STORYBOOK_ADDONS_CHANNEL__: channel, __STORYBOOK_PREVIEW__: preview } = storybookIn(window)
  const needs: [has: unknown, otherwise: string][] = [
    [isCompleted, "a story's loaders may run before its mock is ready, and the toolbar may lack the scenarios"],
    [channel && context.abortSignal, 'a story may keep its old data when it is remounted or its scenario changes'],
    [preview?.currentSelection && preview.storyStoreValue?.userGlobals, 'a Docs page may show the wrong scenario'],
  ]
  const losses = needs.flatMap(([has, otherwise]) => (has ? [] : otherwise))
  if (losses.length)
    console.warn(
      `[entente] This Storybook lacks internals that Entente uses, so ${losses.join('; ')}. Entente supports Storybook 9, 10 and 11.`,
    )
}
