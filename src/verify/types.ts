import type { Source } from '../contract/types.ts'
import type { Difference } from '../values/difference.ts'

export interface Prepared {
  /** In place of the agreement's examples, such as the id of a record that was just made. */
  values?: Record<string, unknown>
  headers?: Record<string, string>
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
  /** Compares only fields and types. */
  shape?: boolean
  /** Sent with every request, in place of the agreement's headers of those names. */
  headers?: Record<string, string>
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
  seed?: number | string
  onResult?(result: VerifyResult): void
}

/** Credentials in it are masked. */
export interface VerifyResult {
  id: string
  scenario?: string
  outcome: 'passed' | 'failed' | 'skipped'
  source?: Source
  request?: { method: string; url: string }
  differences: Difference[]
  /** Why it was skipped, why no answer came, or what a check that passed had to leave out. */
  reason?: string
  /** In milliseconds. */
  duration: number
}

export interface VerifyReport {
  /** Something was verified, and nothing failed. */
  ok: boolean
  passed: number
  failed: number
  skipped: number
  results: VerifyResult[]
}
