import { KitMissing, kit } from '../template/kits.ts'
import { hostOf, readAgreement } from './agreement.ts'
import { below, messageOf, type Report } from './fault.ts'
import { type Fields, isFields, listOf, show } from './json.ts'
import { isText, NAMES, obeying, type Rules } from './layer.ts'
import { limits } from './limits.ts'
import type { AgreementModel, Surroundings } from './model.ts'
import { joinPaths, splitOrigin } from './path.ts'
import type { Source } from './types.ts'

export const NAMESPACE_RULES: Rules = {
  namespace: [isText, 'a path prefix such as /api/v2'],
  host: [isText, 'a host such as api.shop.test'],
  tags: NAMES,
}

/** A `request` makes an agreement, whatever other keys stand beside it. */
export function kindOf(entry: Fields): 'agreement' | 'namespace' | 'resource' | undefined {
  if ('request' in entry || 'response' in entry) return 'agreement'
  if ('namespace' in entry || 'contracts' in entry) return 'namespace'
  return 'resource' in entry ? 'resource' : undefined
}

export function entriesOf(contracts: unknown): unknown[] {
  return [contracts].flat(limits.nesting).filter((entry) => entry != null && entry !== false)
}

function within(entry: Fields, around: Surroundings, report: Report): Surroundings {
  const kept = obeying(entry, NAMESPACE_RULES, report)
  const { host, rest } = splitOrigin(String(kept.namespace ?? ''))
  return {
    ...around,
    prefix: joinPaths(around.prefix, rest).replace(/\/$/, ''),
    host: hostOf(kept.host) ?? host ?? around.host,
    tags: [...around.tags, ...listOf(kept.tags).map(String)],
  }
}

/** The agreements of one entry. Ids are not unique yet: see `identify`. */
export function normalise(
  entry: unknown,
  report: Report,
  outer: Surroundings = { prefix: '', tags: [], at: [] },
): AgreementModel[] {
  try {
    return readEntry(entry, report, outer)
  } catch (error) {
    if (error instanceof KitMissing) throw error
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
    if (kind === 'resource') return kit('resource').read(entry, within(entry, around, here), here)
    if (kind === 'namespace') {
      if (!('contracts' in entry)) here([], 'The namespace has no "contracts".', 'List its entries there.')
      return descend(entry.contracts, within(entry, around, here), 'contracts')
    }
  }
  here(
    [],
    `Expected an agreement, a namespace or a resource, got ${show(entry)}.`,
    isText(entry)
      ? 'A file name needs the plugin or loadContracts.'
      : 'Give it a "request" and a "response". If this file is no contract, start its name with "_".',
  )
  return []
}

/** Numbers repeats of a default id. Ids that the contract gives come first, and must be unique. */
export function identify(
  agreements: AgreementModel[],
  onRepeat: (repeat: AgreementModel, first: AgreementModel) => void,
): AgreementModel[] {
  const taken = new Map<string, AgreementModel>()
  for (const agreement of agreements) {
    if (!agreement.named) continue
    const first = taken.get(agreement.id)
    if (first) onRepeat(agreement, first)
    else taken.set(agreement.id, agreement)
  }
  const repeats = new Map<string, number>()
  const numbered = (agreement: AgreementModel): AgreementModel => {
    let id = agreement.id
    let count = repeats.get(id) ?? 1
    while (taken.has(id)) id = `${agreement.id} #${++count}`
    repeats.set(agreement.id, count)
    taken.set(id, agreement)
    return id === agreement.id ? agreement : { ...agreement, id }
  }
  return agreements
    .map((agreement) => (agreement.named || agreement.generated ? agreement : numbered(agreement)))
    .map((agreement) => (agreement.generated ? numbered(agreement) : agreement))
}
