/** Reads entries of any kind, through lists and namespaces, into agreements. */
import { type Fields, isFields, isText, listOf, show } from '../values/json.ts'
import { limits } from '../values/limits.ts'
import { below, type Report } from '../values/report.ts'
import { messageOf } from '../values/thrown.ts'
import { readAgreement } from './agreement.ts'
import { kindOf } from './entries.ts'
import { namespace } from './keys/entries.ts'
import { resource } from './keys/resource.ts'
import { checkKeys, NEEDS_LOADER } from './keys/section.ts'
import { namesOf } from './layer.ts'
import type { AgreementModel, Surroundings } from './model.ts'
import { hostOf, joinPaths, splitOrigin } from './path.ts'
import { readResource } from './resource.ts'
import type { Source } from './types.ts'

const TOP: Surroundings = { prefix: '', tags: [], at: [] }

/** What a namespace or a resource gives to the entries in it. */
function within(written: Fields, around: Surroundings): Surroundings {
  const { host, rest } = splitOrigin(String(written.namespace ?? ''))
  return {
    ...around,
    prefix: joinPaths(around.prefix, rest).replace(/\/$/, ''),
    host: hostOf(written.host) ?? host ?? around.host,
    tags: [...around.tags, ...namesOf(written.tags)],
  }
}

/** Checks one entry, and gives its agreements. Ids are not unique yet: see `identify`. */
export function normalise(entry: unknown, report: Report, outer: Surroundings = TOP): AgreementModel[] {
  try {
    return readEntry(entry, report, outer)
  } catch (error) {
    // An object where text belongs may refuse even to be quoted.
    report(outer.at, `This entry cannot be read: ${messageOf(error)}.`, 'Check the types of its values.')
    return []
  }
}

function readEntry(entry: unknown, report: Report, outer: Surroundings): AgreementModel[] {
  const here = below(report, ...outer.at)
  const descend = (item: unknown, around: Surroundings, key: string | number): AgreementModel[] =>
    normalise(item, report, { ...around, at: [...around.at, key] })
  if (entry == null || entry === false) return []
  if (outer.at.length > limits.nesting) {
    here([], `Entries nest more than ${limits.nesting} deep.`, 'Look for a list or namespace that holds itself.')
    return []
  }
  if (Array.isArray(entry)) return entry.flatMap((item, at) => descend(item, outer, at))
  if (isFields(entry)) {
    const around = { ...outer, source: (entry.$source as Source | undefined) ?? outer.source }
    const kind = kindOf(entry)
    if (kind === 'agreement') return listOf(readAgreement(entry, around, here))
    if (kind === 'resource') {
      const kept = checkKeys(entry, resource, here)
      return readResource(kept, within(kept, around), here)
    }
    if (kind === 'namespace') {
      if (!('contracts' in entry)) here([], 'The namespace has no "contracts".', 'List its entries there.')
      return descend(entry.contracts, within(checkKeys(entry, namespace, here), around), 'contracts')
    }
  }
  const message = `Expected an agreement, a namespace or a resource, got ${show(entry)}.`
  if (isText(entry)) here([], message, `Write the entry in its place (${NEEDS_LOADER}).`, { code: 'file-name' })
  else here([], message, 'Give it a "request" and a "response". If this file is no contract, start its name with "_".')
  return []
}
