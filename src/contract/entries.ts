import type { Fields } from '../values/json.ts'
import { limits } from '../values/limits.ts'
import type { AgreementModel } from './model.ts'

/** A `request` makes an agreement, whatever other keys stand beside it. */
export function kindOf(entry: Fields): 'agreement' | 'namespace' | 'resource' | undefined {
  if ('request' in entry || 'response' in entry) return 'agreement'
  if ('namespace' in entry || 'contracts' in entry) return 'namespace'
  return 'resource' in entry ? 'resource' : undefined
}

export function entriesOf(contracts: unknown): unknown[] {
  return [contracts].flat(limits.nesting).filter((entry) => entry != null && entry !== false)
}

/** Numbers repeats of a default id. Ids that the contract gives come first, and must be unique. */
export function identify(
  agreements: AgreementModel[],
  onRepeat?: (repeat: AgreementModel, first: AgreementModel) => void,
): AgreementModel[] {
  const taken = new Map<string, AgreementModel>()
  for (const agreement of agreements) {
    if (!agreement.named) continue
    const first = taken.get(agreement.id)
    if (first) onRepeat?.(agreement, first)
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
