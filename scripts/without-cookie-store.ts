import type { Plugin } from 'rolldown'

const IMPORT = /^import .* from "tough-cookie";$/m
const STORE = 'isNodeProcess() ? null : new CookieStore()'

/**
 * msw makes its cookie store on import, and that brings the whole public suffix list into the page. We keep
 * cookies ourselves, and msw works without the store, as it does in Node.
 */
export function withoutCookieStore(): Plugin {
  return {
    name: 'without-cookie-store',
    transform(code, id) {
      if (!/[\\/]msw[\\/]/.test(id) || !code.includes('tough-cookie')) return null
      if (!IMPORT.test(code) || !code.includes(STORE))
        this.error("msw's cookie store has changed, so this plugin must too.")
      return code.replace(IMPORT, '').replace(STORE, 'null')
    },
  }
}
