/** The fixture's options, and the catalogue that they name. */

import { dirname, resolve } from 'node:path'
import type { TestInfo } from '@playwright/test'
import { Catalogue } from '../catalogue/catalogue.ts'
import { ContractError } from '../contract/fault.ts'
import type { Contracts } from '../contract/types.ts'
import { Loader } from '../load/loader.ts'
import type { OfflineOptions } from '../mock/offline.ts'

export interface EntenteOptions extends OfflineOptions {
  /** A path from the config's folder, or the contracts themselves. @default 'contracts' */
  contracts?: Contracts
}

/** Playwright runs each worker in a process of its own, so the tests of a worker share these. */
const loaded = new Map<string, Promise<Catalogue>>()
const inline = new WeakMap<object, Catalogue>()

async function load(path: string, root: string): Promise<Catalogue> {
  const { entries, errors } = await new Loader(path, { root }).load()
  if (errors.length) throw new ContractError(errors)
  return Catalogue.ofLoaded(entries)
}

export async function catalogueFor(
  { contracts = 'contracts' }: EntenteOptions,
  { config }: TestInfo,
): Promise<Catalogue> {
  if (typeof contracts !== 'string') {
    if (!inline.has(contracts)) inline.set(contracts, Catalogue.read(contracts))
    return inline.get(contracts) as Catalogue
  }
  const root = config.configFile ? dirname(config.configFile) : process.cwd()
  const path = resolve(root, contracts)
  if (!loaded.has(path)) loaded.set(path, load(path, root))
  return loaded.get(path) as Promise<Catalogue>
}
