const MB = 1024 * 1024

/** Past these comes a refusal. `docs/limits.md` lists them. */
export const limits = {
  fileBytes: 32 * MB,
  requestBytes: 32 * MB,
  nesting: 100,
  /** Values in one file once its aliases are expanded, and in one entry built by code. */
  values: 2_000_000,
  /** Items of a generated list, records of a resource, characters of a random string. */
  count: 100_000,
  /** Values generated for one answer or batch. `budget.ts` counts them. */
  generated: 1_000_000,
  /** The values that each record of a store may have beyond that. */
  perRecord: 100,
  /** The same for each answer that a load tries. */
  perTrial: 2000,
  /** Operations in one GraphQL batch. */
  batch: 1000,
  /** Characters of the persisted queries that a mock remembers. */
  registered: 8 * MB,
  /** Cookies that a client keeps, as in a browser. */
  cookies: 3000,
  /** The unsent replies of one WebSocket. */
  unsentReplies: 10_000,
  journalEntries: 1000,
  /** The latest messages of one stream that the journal keeps. */
  journalMessages: 100,
  journalBytes: 16 * MB,
  /** Distinct paths that the journal counts one by one, and callers that one quota tracks. */
  counters: 10_000,
} as const

/** The error's message names the limit that was passed. */
export class LimitError extends Error {}
