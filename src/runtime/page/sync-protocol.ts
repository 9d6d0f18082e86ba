/**
 * How a page and the dev server keep one browser's mock the same. The page has the last word: it sends its state, and
 * the server keeps only a copy. What changes on the server waits as events, until a page has saved them.
 */
import type { Cookie } from '../../http/cookies.ts'
import type { Call, MockState, Override } from '../../mock/types.ts'
import type { StoreChange } from '../../records/transactions.ts'
import { canonical, type Fields } from '../../values/json.ts'
import { hash } from '../../values/random.ts'

export const SYNC_PATH = '__entente/sync'
/** Over Vite's socket: some browser has news. */
export const NEWS_EVENT = 'entente:news'

export interface SharedChoices {
  state: MockState
  edits: Record<string, Override>
  /** A link has set them, for one tab. */
  isLinked?: boolean
}

export interface ServerEvent {
  /** Counts up, over restarts too. */
  at: number
  change?: StoreChange
  scenarios?: string[]
  setCookie?: { text: string; url: string }
}

export interface PageReport {
  /** Where the browser has no lasting cookie of ours. */
  id?: string
  /** The page has just loaded. */
  isFirst?: boolean
  wasReset?: boolean
  choices?: SharedChoices
  /** The cookies that the browser itself does not have. With them comes the last event that the state includes. */
  saved?: { cookies: Cookie[]; applied: number }
  /** The changes of each store that the server has another revision of. Null for one that has just its first records. */
  records?: { revisions: Fields; stores: Fields }
}

export interface News {
  /** `printOf` the server's copy. */
  print: number
  /** By store, of the records that the server's events start from. */
  revisions: Fields
  events: ServerEvent[]
  calls: Call[]
  /** The page was rendered from the mock's answers, for a request that is safe to send again. */
  mayReload: boolean
}

/** Equal for two copies that give the same answers, their records aside. */
export function printOf({ state, edits }: SharedChoices, cookies: Cookie[]): number {
  const secret = cookies.filter(({ httpOnly }) => httpOnly).map(({ name, value }) => `${name}=${value}`)
  return hash(canonical([{ ...state, seed: String(state.seed) }, edits, secret.sort()]))
}
