import { kit } from '../kits/registry.ts'
import { isFields, isText, listOf, show } from '../values/json.ts'
import { limits } from '../values/limits.ts'
import { messageOf } from '../values/thrown.ts'
import { readAgreement } from './agreement.ts'
import { TOP, within } from './build.ts'
import { kindOf } from './entries.ts'
import { below, type Report } from './fault.ts'
import { NAMES, NEEDS_LOADER, obeying, type Rules } from './layer.ts'
import type { AgreementModel, Surroundings } from './model.ts'
import type { Source } from './types.ts'

export const NAMESPACE_RULES: Rules = {
  namespace: [isText, 'a path prefix such as /api/v2'],
  host: [isText, 'a host such as api.shop.test'],
  tags: NAMES,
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
    if (kind === 'resource')
      return kit('full').readResource(entry, within(obeying(entry, NAMESPACE_RULES, here), around), here)
    if (kind === 'namespace') {
      if (!('contracts' in entry)) here([], 'The namespace has no "contracts".', 'List its entries there.')
      return descend(entry.contracts, within(obeying(entry, NAMESPACE_RULES, here), around), 'contracts')
    }
  }
  here(
    [],
    `Expected an agreement, a namespace or a resource, got ${show(entry)}.`,
    isText(entry)
      ? `Write the entry in its place (${NEEDS_LOADER}).`
      : 'Give it a "request" and a "response". If this file is no contract, start its name with "_".',
  )
  return []
}
