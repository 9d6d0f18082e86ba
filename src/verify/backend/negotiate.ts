/** Finds a body that the backend takes. What it has to change on the way tells drift from a rule of the business. */
import type { Difference } from '../../values/difference.ts'
import { isInteger, isNumber, show, showPath } from '../../values/json.ts'
import { jsonType } from '../../values/schema/structure.ts'
import type { BodyField } from '../api/body.ts'
import { squashed } from '../api/names.ts'
import type { Operation } from '../api/operation.ts'
import { complaintOf, isBusinessRule, mentions, REFUSALS, rejectsField, typeAskedFor } from './complaint.ts'
import type { Exchange, Plan, Requester } from './exchange.ts'

export interface Negotiation {
  first: Exchange
  /** The request that the backend took, which may be the first. */
  accepted?: Exchange
  /** What the refusal of the first shows to have drifted. */
  drift: Difference[]
}

const MOST_TRIES = 3

export const isRefused = ({ actual }: Exchange): boolean => REFUSALS.includes(actual.status)
export const isAccepted = ({ actual }: Exchange): boolean => actual.status < 400

export const refusalOf = (
  { path }: Pick<BodyField, 'path'>,
  expected: string,
  { actual }: Exchange,
  part = 'request.body',
): Difference => ({
  field: showPath([part, ...path]),
  expected,
  actual: `a ${actual.status}`,
})

const isOptional = (field: BodyField, exchange: Exchange): Difference => refusalOf(field, 'it to be optional', exchange)

/** What the backend's own words show: it asks for a field that the model lacks or calls optional, or for another type. */
export function driftInComplaint(backend: Requester, exchange: Exchange): Difference[] {
  const { operation, draft, request, actual } = exchange
  if (actual.status !== 400 && actual.status !== 422) return []
  const complaint = complaintOf(actual)
  const { fields } = backend.bodyOf(operation)
  const { parameters = [], path } = operation.agreement.request
  const sent = [
    ...path.keys,
    ...Object.keys(request.request.query),
    ...Object.keys(request.headers),
    ...Object.keys(request.body?.value ?? {}),
  ]
  const isAmong = (names: string[], name: string): boolean => names.some((one) => squashed(one) === squashed(name))
  const lacking = complaint.fields.flatMap((name): Difference[] => {
    const field = fields.find((one) => squashed(one.name) === squashed(name))
    const isSent = fields.some((one) => squashed(one.name) === squashed(name) && draft.sent.has(one))
    if (isSent || isAmong(sent, name) || (field && !field.optionalAt)) return []
    if (field) return [isOptional(field, exchange)]
    if (
      isAmong(
        parameters.map((one) => one.name),
        name,
      )
    )
      return [refusalOf({ path: [name] }, 'it to be optional', exchange, 'request.query')]
    const part = request.body ? 'request.body' : 'request.query'
    return [refusalOf({ path: [name] }, 'no need for a field that the contract lacks', exchange, part)]
  })
  const named = [...draft.sent].filter(([field]) => mentions(complaint, field.name))
  const asked = named.length === 1 ? typeAskedFor(complaint) : undefined
  const hasType = (value: unknown): boolean =>
    asked === 'integer' ? isInteger(value) : asked === 'number' ? isNumber(value) : jsonType(value) === asked
  const unwanted = named.filter(
    ([, value]) => (asked && !hasType(value)) || (rejectsField(complaint) && named.length === 1),
  )
  return [...lacking, ...unwanted.map(([field, value]) => refusalOf(field, `${show(value)} to be accepted`, exchange))]
}

export const optionalFields = (backend: Requester, operation: Operation): BodyField[] =>
  backend.bodyOf(operation).fields.filter(({ optionalAt, isHolder }) => optionalAt && !isHolder)

export async function negotiate(backend: Requester, operation: Operation, plan: Plan): Promise<Negotiation> {
  const first = await backend.perform(operation, plan)
  if (isAccepted(first)) return { first, accepted: first, drift: [] }
  const complaint = complaintOf(first.actual)
  const isAboutField =
    first.actual.status === 500 && optionalFields(backend, operation).some(({ name }) => mentions(complaint, name))
  if (!isRefused(first) && !isAboutField) return { first, drift: [] }
  const drift = driftInComplaint(backend, first)
  const base = { ...plan, subject: first.address.subject }
  const namedFirst = (a: BodyField, b: BodyField): number =>
    Number(mentions(complaint, b.name)) - Number(mentions(complaint, a.name))
  const adding = (more: BodyField[]): Promise<Exchange> =>
    backend.perform(operation, { ...base, optional: [...(plan.optional ?? []), ...more] })

  const unsent = optionalFields(backend, operation)
    .filter((field) => !plan.optional?.includes(field))
    .toSorted(namedFirst)
  const named = unsent.filter(({ name }) => mentions(complaint, name))
  for (let more of [named, unsent].filter((some, at) => some.length > (at && named.length))) {
    let accepted = await adding(more)
    if (!isAccepted(accepted)) continue
    // Halves the added fields until one is left, or until neither half is enough.
    for (let tries = 0; more.length > 1 && tries < MOST_TRIES + 1; tries++) {
      const halves = [more.slice(0, more.length >> 1), more.slice(more.length >> 1)] as const
      const left = await adding(halves[0])
      const half = isAccepted(left) ? left : await adding(halves[1])
      if (!isAccepted(half)) break
      ;[accepted, more] = [half, half === left ? halves[0] : halves[1]]
    }
    const isConflict = first.actual.status === 409
    return {
      first,
      accepted,
      drift: drift.length || isConflict ? drift : more.map((field) => isOptional(field, first)),
    }
  }

  const enums = [...first.draft.sent]
    .filter(([{ schema }]) => (schema.choices?.length ?? 0) > 1)
    .toSorted(([a], [b]) => namedFirst(a, b))
  for (const [field, value] of enums.slice(0, MOST_TRIES)) {
    const other = field.schema.choices?.findLast((choice) => choice !== value)
    const accepted = await backend.perform(operation, { ...base, values: new Map([[field, other]]) })
    if (!isAccepted(accepted)) continue
    const isRule = first.actual.status === 409 || (operation.changes && isBusinessRule(complaint))
    return { first, accepted, drift: isRule ? [] : [refusalOf(field, `${show(value)} to be accepted`, first)] }
  }
  return { first, drift }
}
