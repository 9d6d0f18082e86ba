/** The options of a page's mock. */
import type { MockOptions } from '../mock/types.ts'

export interface StartOptions extends MockOptions {
  /** @default true */
  panel?: boolean
  /** `'page'` intercepts fetch and XHR without a service worker. @default 'worker' */
  transport?: 'worker' | 'page'
}

/** What the plugin tells the page beyond the user's options. */
export interface Setting {
  /** The dev server's base, when there is one. */
  dev?: string
  /** A story: it saves nothing, and shares nothing with the frames around it. */
  isolated?: boolean
}
