import { posix } from 'node:path'
import type { HtmlTagDescriptor } from 'vite'
import { GATE_FILE, shippedVersion } from './shipped.ts'

/** A relative base is relative to the site's root, and `page` may be below that. */
export function siteRoot(base: string, page: string): string {
  return base === './' || base === '' ? `${posix.relative(posix.dirname(page), '/') || '.'}/` : base
}

/** The gate comes before every script of the app, and the start before every module. */
export function startTags(root: string, startUrl: string): HtmlTagDescriptor[] {
  return [
    { tag: 'script', attrs: { src: `${root}${GATE_FILE}?v=${shippedVersion()}` }, injectTo: 'head-prepend' },
    { tag: 'script', attrs: { type: 'module', crossorigin: true, src: startUrl }, injectTo: 'head-prepend' },
  ]
}
