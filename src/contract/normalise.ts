/** Reads entries of any kind, through lists and namespaces, into agreements and stores. */

import { type Fields, isFields, isText, listOf, show } from '../values/json.ts'
import { limits } from '../values/limits.ts'
import { below, type Report } from '../values/report.ts'
import { messageOf } from '../values/thrown.ts'
import { readAgreement } from './agreement.ts'
import { readAuth } from './auth.ts'
import { kindOf } from './entries.ts'
import { readGraphql } from './graphql.ts'
import { entryOf, isHandler, isHandlerEntry, readHandler } from './handler.ts'
import { namespace, store } from './keys/entries.ts'
import { graphql } from './keys/graphql.ts'
import { resource } from './keys/resource.ts'
import { checkKeys, NEEDS_LOADER } from './keys/section.ts'
import type { AgreementModel, DeclaredStore, Surroundings } from './model.ts'
import { namesOf, readScenarios } from './overlay.ts'
import { hostOf, joinPaths, splitOrigin } from './path.ts'
import { readResource } from './resource.ts'
import { readStore } from './store.ts'
import type { Source } from './types.ts'

export const TOP: Surroundings = { prefix: '', tags: [], at: [] }

/** What some entries hold. Ids are not unique yet: see `identify`. */
export interface Contents {
  agreements: AgreementModel[]
  stores: DeclaredStore[]
}

/** What a namespace or a resource gives to the entries in it. */
export function within(written: Fields, around: Surroundings, report: Report): Surroundings {
  const { host, rest } = splitOrigin(String(written.namespace ?? ''))
  return {
    ...around,
    prefix: joinPaths(around.prefix, rest).replace(/\/$/, ''),
    host: hostOf(written.host) ?? host ?? around.host,
    tags: [...new Set([...around.tags, ...namesOf(written.tags)])],
    auth: readAuth(written.auth, around, below(report, 'auth')),
  }
}

function withScenarios(written: unknown, around: Surroundings, report: Report): Surroundings {
  const own = [...readScenarios(written, report)].map(([name, overlay]) => [name, { overlay, at: around.at }] as const)
  return own.length ? { ...around, scenarios: new Map([...(around.scenarios ?? []), ...own]) } : around
}

/** Checks one entry, and gives what it holds. */
export function readContents(entry: unknown, report: Report): Contents {
  const stores: DeclaredStore[] = []
  return { agreements: readSafely(entry, TOP, stores, report), stores }
}

/** Checks one entry, and gives its agreements. */
export const normalise = (entry: unknown, report: Report): AgreementModel[] => readContents(entry, report).agreements

function readSafely(entry: unknown, outer: Surroundings, stores: DeclaredStore[], report: Report): AgreementModel[] {
  try {
    return readEntry(entry, outer, stores, report)
  } catch (error) {
    // An object where text belongs may refuse even to be quoted.
    report(outer.at, `This entry cannot be read: ${messageOf(error)}.`, 'Check the types of its values.')
    return []
  }
}

/** Gives the agreements, and adds the stores to `stores`. */
function readEntry(entry: unknown, outer: Surroundings, stores: DeclaredStore[], report: Report): AgreementModel[] {
  const here = below(report, ...outer.at)
  const descend = (item: unknown, around: Surroundings, key: string | number): AgreementModel[] =>
    readSafely(item, { ...around, at: [...around.at, key] }, stores, report)
  if (entry == null || entry === false) return []
  if (outer.at.length > limits.nesting) {
    here([], `Entries nest more than ${limits.nesting} deep.`, 'Look for a list or namespace that holds itself.')
    return []
  }
  if (Array.isArray(entry)) return entry.flatMap((item, at) => descend(item, outer, at))
  if (isFields(entry)) {
    const around = { ...outer, source: (entry.$source as Source | undefined) ?? outer.source }
    if (isHandler(entry)) return readHandler(entryOf(entry), around, here)
    if (isHandlerEntry(entry)) return readHandler(entry, around, here)
    const kind = kindOf(entry)
    if (kind === 'agreement') return listOf(readAgreement(entry, around, here))
    if (kind === 'resource') {
      const kept = checkKeys(entry, resource, here)
      return readResource(kept, within(kept, around, here), stores, here)
    }
    if (kind === 'store') {
      if (entry.store == null) here([], 'The store is empty.', 'Write store: { name: posts }')
      const options = checkKeys(entry, store, here).store as Fields | undefined
      stores.push(...listOf(options && readStore(options, around, below(here, 'store'))))
      return []
    }
    if (kind === 'graphql') {
      const kept = checkKeys(entry, graphql, here)
      return readGraphql(kept, withScenarios(kept.scenarios, within(kept, around, here), here), here)
    }
    if (kind === 'openapi') {
      const remedy = 'Load it with the plugin, or with loadContracts from "entente/node".'
      here(['openapi'], 'An OpenAPI description must be loaded from a file.', remedy, { code: 'file-name' })
      return []
    }
    if (kind === 'namespace') {
      if (!('contracts' in entry)) here([], 'The namespace has no "contracts".', 'List its entries there.')
      const kept = checkKeys(entry, namespace, here)
      return descend(entry.contracts, withScenarios(kept.scenarios, within(kept, around, here), here), 'contracts')
    }
  }
  const message = `Expected an agreement, a namespace, a resource or a store, got ${show(entry)}.`
  if (isText(entry)) here([], message, `Write the entry in its place (${NEEDS_LOADER}).`, { code: 'file-name' })
  else here([], message, 'Give it a "request" and a "response". If this file is no contract, start its name with "_".')
  return []
}
