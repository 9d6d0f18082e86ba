/** The options of a page's mock. */
import type { MockOptions } from '../../mock/types.ts'
import { isFields, show } from '../../values/json.ts'

const CORNERS = ['bottom-right', 'bottom-left', 'top-left', 'top-right'] as const

export interface PanelOptions {
  /** Where the button is until the user moves it. @default 'bottom-right' */
  corner?: (typeof CORNERS)[number]
}

export interface StartOptions extends MockOptions {
  /** @default true */
  panel?: boolean | PanelOptions
  /** `'page'` intercepts fetch and XHR without a service worker. @default 'worker' */
  transport?: 'worker' | 'page'
}

/** What the plugin tells the page beyond the user's options. */
export interface Setting {
  /** The dev server's base, when there is one. */
  dev?: string
  /** A framework on the dev server has written the page. */
  rendered?: boolean
  /** A story: it saves nothing, and shares nothing with the frames around it. */
  isolated?: boolean
}

export function checkPanel(panel: unknown = true): void {
  const isSound = ([key, value]: [string, unknown]): boolean =>
    key === 'corner' && CORNERS.includes((value ?? CORNERS[0]) as never)
  if (typeof panel === 'boolean' || (isFields(panel) && Object.entries(panel).every(isSound))) return
  throw new Error(
    `The option "panel" cannot be ${show(panel)}. Use false, or { corner } with one of ${CORNERS.join(', ')}.`,
  )
}
