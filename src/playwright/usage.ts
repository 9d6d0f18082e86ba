/** What a test used of the contracts. It travels as an attachment, which outlives sharding and merging. */

import type { Source } from '../contract/types.ts'
import type { Session } from '../mock/session.ts'
import type { Mock } from '../mock/types.ts'
import { recordUse } from '../runtime/used/recorder.ts'
import type { Used } from '../surface/used.ts'

/** Playwright's reports hide an attachment whose name starts with an underscore. */
export const USAGE = '_entente-usage'

export interface Usage {
  /** The contracts' path, as the options give it. Contracts that are given as data have none. */
  contracts?: string
  /** Ids, each with the scenarios that applied to it. */
  used: [id: string, scenarios: string[]][]
  sent: Used
  /** Only with a worker's first test of these contracts. */
  all?: { id: string; source?: Source; scenarios: string[] }[]
}

const listed = new Set<string | undefined>()

/** Call the result when the test has ended. */
export function trackUsage(
  { mock, session }: { mock: Mock; session: Session },
  contracts: string | undefined,
): () => Usage {
  const sent: Used = {}
  recordUse(session, sent)
  const all =
    contracts === undefined || listed.has(contracts)
      ? undefined
      : mock.agreements().map(({ id, source, scenarios }) => ({ id, source, scenarios }))
  listed.add(contracts)
  const used = new Map<string, Set<string>>()
  mock.on('entente:call', ({ agreement, overlays }) => {
    if (!agreement) return
    const names = used.get(agreement) ?? new Set()
    for (const { kind, name } of overlays) if (kind === 'scenario' || kind === 'pin') names.add(name)
    used.set(agreement, names)
  })
  return () => ({ contracts, all, sent, used: [...used].map(([id, names]) => [id, [...names]]) })
}
