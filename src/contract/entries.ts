/** Tells the kinds of entry apart, and gives agreements their ids. */
import { canonical, type Fields, isFields, own } from '../values/json.ts'
import { limits } from '../values/limits.ts'
import type { AgreementModel } from './model.ts'

/** For each kind, the keys that mark it. The first kind with such a key counts, whatever other keys stand beside it. */
export const ENTRY_KINDS = {
  agreement: ['request', 'response'],
  namespace: ['namespace', 'contracts'],
  resource: ['resource'],
  store: ['store'],
  openapi: ['openapi'],
  graphql: ['graphql'],
}

type EntryKind = keyof typeof ENTRY_KINDS
const KINDS = Object.keys(ENTRY_KINDS) as EntryKind[]

export function kindOf(entry: Fields): EntryKind | undefined {
  return KINDS.find((kind) => ENTRY_KINDS[kind].some((key) => key in entry))
}

/** For a value that may be plain data, such as a script's named export. Data too can have a key named `store`. */
export function looksLikeEntry(value: unknown): boolean {
  const kind = isFields(value) && kindOf(value)
  if (kind === 'graphql') return !!(own(value, 'operations') ?? own(value, 'schema'))
  if (kind !== 'store') return !!kind
  return ['fields', 'records', 'count', 'schema'].some((key) => own(own(value, 'store'), key) !== undefined)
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
    if (count > 1) repeats.set(agreement.id, count)
    taken.set(id, agreement)
    return id === agreement.id ? agreement : { ...agreement, id }
  }
  return agreements
    .map((agreement) => (agreement.named || agreement.generated ? agreement : numbered(agreement)))
    .map((agreement) => (agreement.generated && !agreement.handler ? numbered(agreement) : agreement))
    .map((agreement) => (agreement.handler ? numbered(agreement) : agreement))
}

/** What a request must have beyond its method and path, as text. Empty when it asks for nothing. */
function conditionsOf({ request }: AgreementModel): string {
  const { host, headers, query, cookies, when, graphql, body = graphql?.variables } = request
  const asks = host || when || body !== undefined || [headers, query, cookies].some((part) => Object.keys(part).length)
  return asks ? canonical([host, headers, query, cookies, body, String(when)]) : ''
}

/** An added agreement takes the default id of an earlier one only if it answers all of that one's requests. */
export function identifyOver(
  added: AgreementModel[],
  earlier: (id: string) => AgreementModel | undefined,
): AgreementModel[] {
  const keepsId = ({ named, generated }: AgreementModel): boolean => named || !!generated
  const taken = new Set(added.filter(keepsId).map(({ id }) => id))
  const repeats = new Map<string, number>()
  return added.map((agreement) => {
    if (keepsId(agreement)) return agreement
    const conditions = conditionsOf(agreement)
    const fits = (other?: AgreementModel): boolean => !other || !conditions || conditionsOf(other) === conditions
    const stem = agreement.id.replace(/ #\d+$/, '')
    let id = stem
    let count = repeats.get(stem) ?? 1
    while (taken.has(id) || !fits(earlier(id))) id = `${stem} #${++count}`
    repeats.set(stem, count)
    taken.add(id)
    return id === agreement.id ? agreement : { ...agreement, id }
  })
}
