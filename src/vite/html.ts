/** The scripts that start the mock in a page. */
import { posix } from 'node:path'
import type { HtmlTagDescriptor } from 'vite'
import { devUrl, START_ID } from './modules.ts'
import { GATE_FILE, shippedVersion } from './shipped.ts'

/** A relative base is relative to the site's root, and `page` may be below that. */
export function siteRoot(base: string, page: string): string {
  return base === './' || base === '' ? `${posix.relative(posix.dirname(page), '/') || '.'}/` : base
}

const gateUrl = (root: string): string => `${root}${GATE_FILE}?v=${shippedVersion()}`

/** The gate comes before every script of the app, and the start before every module. */
export function startTags(root: string, startUrl: string): HtmlTagDescriptor[] {
  return [
    { tag: 'script', attrs: { src: gateUrl(root) }, injectTo: 'head-prepend' },
    { tag: 'script', attrs: { type: 'module', crossorigin: true, src: startUrl }, injectTo: 'head-prepend' },
  ]
}

/** The same for HTML that a framework writes. The gate takes both out again, so that hydration never meets them. */
export function renderedTags(root: string, base: string, nonce?: string): string {
  const script = (src: string, more: string): string =>
    `<script src="${encodeURI(decodeURI(src)).replaceAll('&', '&amp;')}" ${more}${nonce ? ` nonce="${nonce}"` : ''}></script>`
  return script(devUrl(base, START_ID), 'type="module"') + script(gateUrl(root), 'data-rendered')
}
