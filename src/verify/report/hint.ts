/** When most requests get the same refusal, the cause is one mistake in the call, and not the backend's drift. */
import type { VerifyResult } from '../types.ts'

export function hintFor(results: VerifyResult[], target: string): string | undefined {
  const answered = results.flatMap(({ checks: [first] }) => (first?.status ? first : []))
  const mostly = (status: number): typeof answered => {
    const refused = answered.filter((check) => check.status === status && check.outcome !== 'passed')
    return refused.length >= 2 && refused.length > answered.length / 2 ? refused : []
  }
  if (mostly(401).length)
    return `${mostly(401).length} of ${answered.length} requests got a 401. Give a token that the backend takes, with its scheme, as in --header "Authorization: Bearer TOKEN".`
  const [first] = mostly(404)
  if (!first?.request) return undefined
  const prefix = new URL(target).pathname.replace(/\/$/, '')
  const { pathname } = new URL(first.request.url)
  const cause =
    prefix && pathname.startsWith(prefix + prefix)
      ? `The contracts' paths already start with ${prefix}, so leave it out of the target.`
      : `The first went to ${pathname}. If the backend has another base path, make it part of the target.`
  return `${mostly(404).length} of ${answered.length} requests got a 404. ${cause}`
}
