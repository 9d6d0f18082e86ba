import type { Source } from '../contract/types.ts'
import type { Difference } from '../values/difference.ts'

export interface Prepared {
  /** In place of the agreement's examples. A record that they name may be changed. */
  values?: Record<string, unknown>
  headers?: Record<string, string>
  /** In place of the request's whole body. */
  body?: unknown
}

/** Puts the backend in the state for one agreement and scenario. Returning false skips that check. */
// biome-ignore lint/suspicious/noConfusingVoidType: most hooks return nothing
type SetupResult = Prepared | boolean | void
export type Setup = (check: {
  id: string
  scenario?: string
  tags: string[]
  target: string
}) => SetupResult | Promise<SetupResult>

export interface VerifyOptions {
  /** The backend's URL. It may have a path prefix. */
  target: string
  /** Takes each literal of a contract as an example of its type. */
  shape?: boolean
  /** Sent with every request, in place of the agreement's headers of those names. */
  headers?: Record<string, string>
  /** The ids of the agreements that may change what the run has not made, or `all`. */
  write?: string | readonly string[]
  /** For each request, in milliseconds. @default 10000 */
  timeout?: number
  /** @default 1 */
  concurrency?: number
  /** With it, scenarios are verified too. */
  setup?: Setup
  tags?: readonly string[]
  ids?: readonly string[]
  methods?: readonly string[]
  /** Each takes the agreements whose path is it or lies below it. `*` stands for anything. */
  paths?: readonly string[]
  /** Files that the option `used` of an app's tests has written. Only what they name is checked. */
  used?: string | readonly string[]
  seed?: number | string
  /** Ends the run early. It still removes what it has made. */
  signal?: AbortSignal
  onResult?(result: VerifyResult): void
}

type Verdict = 'passed' | 'failed' | 'skipped'

/** One question that the run has asked of an agreement. */
export interface VerifyCheck {
  /** Such as `answer`, `read back` or `no token`. */
  name: string
  outcome: Verdict
  request?: { method: string; url: string }
  differences: Difference[]
  /** Why it was skipped, why no answer came, or what a check that passed had to leave out. */
  reason?: string
  /** The backend's status. */
  status?: number
  /** For a failure or a refusal: the request as a command, and the start of the backend's own error. */
  curl?: string
  message?: string
}

/** What the checks of one agreement, or of one of its scenarios, come to. Credentials in it are masked. */
export interface VerifyResult extends Pick<VerifyCheck, 'outcome' | 'request' | 'differences' | 'reason'> {
  id: string
  scenario?: string
  source?: Source
  checks: VerifyCheck[]
  /** In milliseconds. */
  duration: number
}

/** Something that the mock does and the backend was never seen to do. */
export interface VerifyWarning {
  /** The agreements that it concerns. */
  ids: string[]
  field: string
  message: string
}

/** A record that the run has made and could not remove. */
export interface Leftover {
  /** The agreement that made it. */
  id: string
  record: string
  reason: string
}

export interface VerifyReport {
  /** Something was verified, nothing failed, and the run was not ended early. */
  ok: boolean
  passed: number
  failed: number
  skipped: number
  results: VerifyResult[]
  warnings: VerifyWarning[]
  leftovers: Leftover[]
  /** The likely cause of many failures at once. */
  hint?: string
  /** How many requests were sent. */
  requests: number
}
