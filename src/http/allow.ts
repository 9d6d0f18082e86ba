/** The option `allow`, which lets some of a test's requests reach the network. */
import { escapeRegex } from '../values/escape.ts'

/** The prefix of a URL or of a path, a glob with `*`, or a regex. */
export type AllowPattern = string | RegExp

export function isAllowed(allow: readonly AllowPattern[] | undefined, url: URL): boolean {
  return [allow ?? []].flat().some((pattern) => {
    if (typeof pattern !== 'string') return url.href.search(pattern) >= 0
    const glob = pattern
      .split('**')
      .map((part) => part.split('*').map(escapeRegex).join('[^/]*'))
      .join('.*')
    // A prefix ends at a boundary: https://a.test does not let https://a.test.evil through.
    const end = pattern.endsWith('/') ? '' : pattern.includes('*') ? '([?#]|$)' : '([/?#]|$)'
    return new RegExp(`^${glob}${end}`).test(pattern.startsWith('/') ? url.pathname + url.search : url.href)
  })
}
