/** The fixture's options, and the contracts that they name. */
import { dirname, resolve } from 'node:path'
import type { TestInfo, WorkerInfo } from '@playwright/test'
import { Catalogue } from '../catalogue/catalogue.ts'
import { ContractError } from '../contract/fault.ts'
import type { Contracts } from '../contract/types.ts'
import { Loader } from '../load/loader.ts'
import type { OfflineOptions } from '../mock/offline.ts'
import { type HandledRequest, HandlerState } from './handler-state.ts'

export interface EntenteOptions extends OfflineOptions {
  /** A path from the config's folder, or the contracts themselves. @default 'contracts' */
  contracts?: Contracts
}

/** Playwright runs each worker in a process of its own, so the tests of a worker share these. */
const loaded = new Map<string, { loader: Loader; state: HandlerState }>()
const inline = new WeakMap<object, HandlerState>()

export const rootOf = ({ config }: TestInfo | WorkerInfo): string =>
  config.configFile ? dirname(config.configFile) : process.cwd()

async function load(path: string, root: string, requests: HandledRequest[]): Promise<HandlerState> {
  const known = loaded.get(path)
  if (known?.state.canReach(requests)) return known.state
  const loader = known?.loader ?? new Loader(path, { root })
  const { entries, errors } = await (known ? loader.runScriptsAgain() : loader.load())
  if (errors.length) throw new ContractError(errors)
  const state = new HandlerState(Catalogue.ofLoaded(entries))
  loaded.set(path, { loader, state })
  return state
}

/** The contracts, with their MSW handlers in the state that `requests` give them. */
export async function contractsFor(
  { contracts = 'contracts' }: EntenteOptions,
  root: string,
  requests: HandledRequest[],
): Promise<HandlerState> {
  if (typeof contracts !== 'string' && !inline.has(contracts))
    inline.set(contracts, new HandlerState(Catalogue.read(contracts)))
  const state =
    typeof contracts === 'string'
      ? await load(resolve(root, contracts), root, requests)
      : (inline.get(contracts) as HandlerState)
  await state.reach(requests)
  return state
}
