/** What msw's worker calls in place of three steps of its own. `scripts/adapt-msw.ts` puts the calls in. */
export { isWorthCopying } from '../../runtime/page/watch-response.ts'
export { findOwner } from './clients.ts'
export { passOn } from './pass-on.ts'
