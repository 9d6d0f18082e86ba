/** Sorts the scenarios into the groups of their tab, and says in a line what each does. */
import type { ScenarioInfo } from '../mock-types.ts'
import { number } from '../words.ts'

const NAMED_AGREEMENTS = 3
const BUILT_INS: Record<string, string> = {
  slow: 'Every answer takes 2 seconds',
  loading: 'No answer ever comes',
  error: 'Every answer is a 500',
  offline: 'The network is down',
  empty: 'Lists have no items',
  long: 'Long texts and many rows',
  sparse: 'No optional values',
  interrupted: 'Every stream breaks halfway',
  live: 'The real backend answers',
}
/** With more scenarios than this from the contracts, the short groups come first, so that they are not buried. */
const MANY = 12

/** As an OpenAPI description's responses are named, with the failures that they answer. */
const isStatus = ({ name }: ScenarioInfo): boolean => /^([1-5](\d\d|xx)|default)$/i.test(name)
const isFailure = ({ name }: ScenarioInfo): boolean => name === 'invalid' || name === 'missing'

export function describe({ name, builtIn, agreements }: ScenarioInfo): string {
  if (builtIn) return BUILT_INS[name] ?? ''
  const more = agreements.length - NAMED_AGREEMENTS
  const named = agreements.slice(0, NAMED_AGREEMENTS).join(', ')
  // The count comes first where the names would push it out of sight.
  if (agreements.length > MANY) return `Changes ${number(agreements.length)} agreements: ${named} and more`
  return named && `Changes ${named}${more > 0 ? ` and ${number(more)} more` : ''}`
}

type Group = [title: string, scenarios: ScenarioInfo[]]

export function grouped(scenarios: ScenarioInfo[]): Group[] {
  const own = scenarios.filter(({ builtIn }) => !builtIn)
  const byStatus = own.some(isStatus) ? own.filter((one) => isStatus(one) || isFailure(one)) : []
  const written: Group = ['From your contracts', own.filter((one) => !byStatus.includes(one))]
  const statuses: Group = ['By status', byStatus.toSorted((a, b) => (a.name < b.name ? -1 : 1))]
  const builtIns: Group = ['Built in', scenarios.filter(({ builtIn }) => builtIn)]
  return written[1].length > MANY && byStatus.length ? [builtIns, statuses, written] : [written, builtIns, statuses]
}
