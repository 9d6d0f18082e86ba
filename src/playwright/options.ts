import { dirname, resolve } from 'node:path'
import type { TestInfo } from '@playwright/test'
import { ContractError } from '../contract/fault.ts'
import type { Contracts } from '../contract/types.ts'
import { Loader } from '../load/loader.ts'
import type { MockOptions } from '../mock/types.ts'
import { escapeRegex } from '../values/escape.ts'

export interface EntenteOptions extends MockOptions {
  /** A path from the config's folder, or the contracts themselves. @default 'contracts' */
  contracts?: Contracts
  /** What may reach the network when no agreement matches: URL or path prefixes, globs with `*`, or regexes. */
  allow?: readonly (string | RegExp)[]
}

/** Playwright runs each worker in a process of its own, so this loads once per worker. */
const loaded = new Map<string, Promise<Contracts>>()

export function contractsFor(
  { contracts = 'contracts' }: EntenteOptions,
  { config }: TestInfo,
): Contracts | Promise<Contracts> {
  if (typeof contracts !== 'string') return contracts
  const root = config.configFile ? dirname(config.configFile) : process.cwd()
  const path = resolve(root, contracts)
  const known =
    loaded.get(path) ??
    new Loader(path, { root }).load().then(({ entries, errors }) => {
      if (errors.length) throw new ContractError(errors)
      return entries
    })
  loaded.set(path, known)
  return known
}

export function isAllowed(allow: EntenteOptions['allow'], url: URL): boolean {
  return [allow ?? []].flat().some((pattern) => {
    if (typeof pattern !== 'string') return url.href.search(pattern) >= 0
    const glob = pattern
      .split('**')
      .map((part) => part.split('*').map(escapeRegex).join('[^/]*'))
      .join('.*')
    // A prefix ends at a boundary: https://a.test does not let https://a.test.evil through.
    const end = pattern.endsWith('/') ? '' : pattern.includes('*') ? '([?#]|$)' : '([/?#]|$)'
    return new RegExp(`^${glob}${end}`).test(pattern.startsWith('/') ? url.pathname + url.search : url.href)
  })
}
