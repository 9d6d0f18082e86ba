/** Tells the kinds of entry apart, and gives agreements their ids. */
import type { Fields } from '../values/json.ts'
import { limits } from '../values/limits.ts'
import type { AgreementModel } from './model.ts'

/** For each kind, the keys that mark it. The first kind with such a key counts, whatever other keys stand beside it. */
export const ENTRY_KINDS = {
  agreement: ['request', 'response'],
  namespace: ['namespace', 'contracts'],
  resource: ['resource'],
}

type EntryKind = keyof typeof ENTRY_KINDS
const KINDS = Object.keys(ENTRY_KINDS) as EntryKind[]

export function kindOf(entry: Fields): EntryKind | undefined {
  return KINDS.find((kind) => ENTRY_KINDS[kind].some((key) => key in entry))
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
