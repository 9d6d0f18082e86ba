import type { AgreementId, ScenarioName, StoreName, StoreRecord } from '../contract/registry.ts'
import type { Contracts } from '../contract/types.ts'
import type { Mock, Override } from '../mock/types.ts'
import type { RunningMock } from '../runtime/page/running.ts'
import { isFields, listOf, own } from '../values/json.ts'
import { suggest } from '../values/suggest.ts'

/** `parameters.entente` of a story, a component or the project. Storybook merges objects and replaces lists. */
export interface EntenteParameters {
  scenarios?: readonly ScenarioName[]
  /** Null takes back the component's or the project's. */
  overrides?: { [Id in AgreementId]?: Override | readonly Override[] | null }
  /** These contracts win over the files. Under names, a story's come on top of its component's. */
  contracts?: Contracts | { [name: string]: Contracts | null }
  /** The records that a store starts with, in place of its own. */
  stores?: { [Name in StoreName]?: readonly Partial<StoreRecord<Name>>[] }
  /** Who is signed in: an id, or fields that the user has. Null takes back the component's or the project's. */
  user?: string | number | Record<string, unknown> | null
}

const KEYS = ['scenarios', 'overrides', 'contracts', 'stores', 'user']
const ENTRY_KEYS = ['request', 'response', 'namespace', 'resource']

export function addContracts(mock: Mock, parameters: EntenteParameters): void {
  const unknown = Object.keys(parameters).find((key) => !KEYS.includes(key))
  if (unknown) throw new Error(`parameters.entente has no key "${unknown}". ${suggest(unknown, KEYS)}`)
  const { contracts } = parameters
  const named =
    isFields(contracts) && !ENTRY_KEYS.some((key) => key in contracts) && !own(own(contracts, 'store'), 'name')
  for (const group of named ? Object.values(contracts) : [contracts]) if (group) mock.add(group as Contracts)
}

/** The toolbar's scenario comes last, so it wins over the story's. */
export function choose(
  { session, mock }: RunningMock,
  { scenarios, overrides = {}, stores = {}, user }: EntenteParameters,
  toolbar?: string,
): void {
  const offered = mock.scenarios().some(({ name }) => name === toolbar)
  const names = listOf(scenarios ?? mock.state().scenarios).filter((name) => name !== toolbar)
  mock.use(...names, ...(offered ? listOf(toolbar) : []))
  for (const [id, given] of Object.entries(overrides)) for (const override of listOf(given)) mock.override(id, override)
  for (const [name, records] of Object.entries(stores)) if (records) session.stores.startWith(name, records)
  if (user != null) mock.signIn(user)
}
