/**
 * A worker cannot tell which inline story sent a request. So on a Docs page, a story with parameters of its
 * own gets a frame, and with it a mock of its own.
 */
import { canonical } from '../values/json.ts'
import type { EntenteParameters } from './parameters.ts'
import { GLOBAL, type StoryContext, storybookIn } from './preview.ts'

const LOWEST = 100

export function frameIfOwn({ parameters }: StoryContext, shared: EntenteParameters | undefined): void {
  if (canonical(parameters.entente ?? {}) === canonical(shared ?? {})) return
  parameters.docs = { ...parameters.docs, story: { ...parameters.docs?.story, inline: false } }
}

function docsFrame(): HTMLElement | undefined {
  return frameElement?.id.startsWith('iframe--') ? (frameElement as HTMLElement) : undefined
}

/** Storybook does not pass globals into such a frame. */
export function toolbarOfDocs(): unknown {
  return docsFrame() && storybookIn(parent).__STORYBOOK_PREVIEW__?.storyStoreValue?.userGlobals?.get()[GLOBAL]
}

/** Makes this frame, if it is one on a Docs page, as tall as its story and follow the toolbar. */
export function followDocs(): void {
  const box = docsFrame()?.parentElement
  if (!box) return
  // Any other height than Storybook's default is the story's own choice.
  if (box.style.height === `${LOWEST}px`) {
    new ResizeObserver(() => {
      box.style.height = `${Math.min(2000, Math.max(LOWEST, Math.ceil(document.documentElement.getBoundingClientRect().height)))}px`
    }).observe(document.documentElement)
  }
  const channel = storybookIn(parent).__STORYBOOK_ADDONS_CHANNEL__
  const first = toolbarOfDocs()
  const check = (): unknown => toolbarOfDocs() === first || location.reload()
  channel?.on('globalsUpdated', check)
  addEventListener('pagehide', () => channel?.off('globalsUpdated', check))
}
