/** The requests that the app may send are accepted: the least body, the fullest, the extreme values and each of an enum's. */

import { isFormType } from '../../http/media-type.ts'
import { fieldName } from '../../surface/used.ts'
import type { Difference } from '../../values/difference.ts'
import { listOf, own, show } from '../../values/json.ts'
import type { BodyField } from '../api/body.ts'
import type { Operation } from '../api/operation.ts'
import { complaintOf, isBusinessRule, mentions, speaksOfBounds } from '../backend/complaint.ts'
import { isIdentity } from '../backend/draft.ts'
import type { Exchange, Plan } from '../backend/exchange.ts'
import {
  driftInComplaint,
  isAccepted,
  isRefused,
  type Negotiation,
  optionalFields,
  refusalOf,
} from '../backend/negotiate.ts'
import { fits } from '../backend/values.ts'
import { judge, WRONG_VALUE } from './answer.ts'
import type { Checklist, Finding } from './checklist.ts'
import { COULD_NOT_CHECK } from './excuse.ts'
import { compareFailure, declared } from './failures.ts'

/** How an operation is sent once more, and what must hold when the backend has taken it. */
export interface Sender {
  send(plan: Plan): Promise<Exchange>
  follow(exchange: Exchange): Promise<Finding>
}

const MOST_ENUM_VALUES = 10
const MOST_SINGLES = 4

/** The check of the first request, which has the least body. */
export async function judgeNegotiation({ run }: Checklist, { first, accepted, drift }: Negotiation): Promise<Finding> {
  return drift.length ? { exchange: first, differences: drift } : judge(run, accepted ?? first)
}

const isCrash = ({ actual }: Exchange): boolean => actual.status >= 500
const isAgainstRule = ({ actual }: Exchange): boolean =>
  (actual.status < 500 && ![400, 422].includes(actual.status)) || isBusinessRule(complaintOf(actual))

/** A value that the run can tell is harmless: a flag, a choice, or a text that is only read. */
const isHarmless = (list: Checklist, field: BodyField, value: unknown): boolean =>
  field.schema.type === 'boolean' ||
  !!field.schema.choices ||
  (list.backend.values.marksIn(value).length > 0 && !field.schema.keyword('format'))

async function checkFullest(list: Checklist, sender: Sender, optional: BodyField[]): Promise<Finding> {
  const exchange = await sender.send({ optional })
  if (isAccepted(exchange)) return sender.follow(exchange)
  const drift = driftInComplaint(list.backend, exchange)
  if (drift.length) return { exchange, differences: drift }
  const complaint = complaintOf(exchange.actual)
  const sent = optional.filter((field) => exchange.draft.sent.has(field))
  const harmless = sent.filter((field) => isHarmless(list, field, exchange.draft.sent.get(field)))
  const skipped = { exchange, skipped: COULD_NOT_CHECK }
  const plain = harmless.length && harmless.length < sent.length ? await sender.send({ optional: harmless }) : exchange
  if (isAccepted(plain)) {
    const followed = await sender.follow(plain)
    return followed.differences?.length ? followed : skipped
  }
  const suspects = harmless.toSorted(
    (a, b) => Number(mentions(complaint, b.name)) - Number(mentions(complaint, a.name)),
  )
  for (const field of suspects.slice(0, MOST_SINGLES)) {
    const single = sent.length === 1 ? exchange : await sender.send({ optional: [field] })
    if (isAccepted(single) || isAgainstRule(single)) continue
    return {
      exchange: single,
      differences: [refusalOf(field, `${show(single.draft.sent.get(field))} to be accepted`, single)],
    }
  }
  return isCrash(exchange) && !list.operation.agreement.imported ? judge(list.run, exchange) : skipped
}

async function checkLargest(sender: Sender, values: Map<BodyField, unknown>): Promise<Finding> {
  const exchange = await sender.send({ values })
  if (isAccepted(exchange)) return sender.follow(exchange)
  const complaint = complaintOf(exchange.actual)
  const named = [...values.keys()].filter(({ name }) => mentions(complaint, name))
  const culprits = named.length ? named : [...values.keys()]
  // No rule of the business depends on how long a text is.
  const isText = culprits.every(({ schema }) => schema.type === 'string')
  const isNarrower =
    (isRefused(exchange) && !isAgainstRule(exchange) && (isText || speaksOfBounds(complaint))) || isCrash(exchange)
  const expected = ({ schema }: BodyField): string =>
    schema.type === 'string'
      ? `${schema.keyword('maxLength')} characters to be accepted`
      : `${schema.keyword('maximum')} to be accepted`
  return {
    exchange,
    skipped: COULD_NOT_CHECK,
    differences: isNarrower ? culprits.map((field) => refusalOf(field, expected(field), exchange)) : [],
  }
}

/** A rule of the business may forbid an empty order, so only a refusal that names a field and its bound is drift. */
async function checkSmallest(sender: Sender, values: Map<BodyField, unknown>): Promise<Finding> {
  const exchange = await sender.send({ values })
  if (isAccepted(exchange)) return sender.follow(exchange)
  const complaint = complaintOf(exchange.actual)
  const isNarrower = isRefused(exchange) && !isAgainstRule(exchange) && speaksOfBounds(complaint)
  const named = [...values].filter(
    ([{ name }, value]) => isNarrower && !Array.isArray(value) && mentions(complaint, name),
  )
  return {
    exchange,
    skipped: COULD_NOT_CHECK,
    differences: named.map(([field, value]) => refusalOf(field, `${show(value)} to be accepted`, exchange)),
  }
}

/** Each request has the next value of every enum. When one is refused, each of its values is sent alone. */
async function checkChoices(list: Checklist, sender: Sender, values: Map<BodyField, unknown>): Promise<Finding> {
  const exchange = await sender.send({ values })
  if (isAccepted(exchange)) return sender.follow(exchange)
  const differences: Difference[] = []
  let shown = exchange
  for (const [field, value] of values) {
    const single = values.size === 1 ? exchange : await sender.send({ values: new Map([[field, value]]) })
    const wantsMore = driftInComplaint(list.backend, single).some((one) => one.expected === 'it to be optional')
    if (isAccepted(single) || wantsMore || isAgainstRule(single)) continue
    differences.push(refusalOf(field, `${show(value)} to be accepted`, single))
    shown = single
  }
  return { exchange: shown, differences, skipped: COULD_NOT_CHECK }
}

const isSentByApp = ({ use }: Operation, { path, optionalAt }: BodyField): boolean =>
  !use || !optionalAt || use.fields.includes(fieldName(path))

const fieldsToVary = ({ backend, operation }: Checklist): BodyField[] =>
  backend
    .bodyOf(operation)
    .fields.filter(
      (field) =>
        !field.isHolder &&
        isSentByApp(operation, field) &&
        (operation.effect === 'create' || !isIdentity(field, operation)),
    )

/** `first` is the request that the backend has taken. */
export async function checkFullestBody(list: Checklist, sender: Sender, first: Exchange): Promise<void> {
  if (fieldsToVary(list).some((field) => field.optionalAt && !first.draft.sent.has(field)))
    await list.extra('fullest body', 3, () =>
      checkFullest(
        list,
        sender,
        optionalFields(list.backend, list.operation).filter((field) => isSentByApp(list.operation, field)),
      ),
    )
}

export async function checkValues(list: Checklist, sender: Sender, first: Exchange): Promise<void> {
  const { backend, operation } = list
  const fields = fieldsToVary(list)
  const untried = fields.map((field) => {
    const choices =
      field.schema.choices ??
      (field.schema.type === 'array' ? field.schema.at(0).choices?.map((one) => [one]) : undefined)
    const used =
      operation.use &&
      [fieldName(field.path), fieldName([...field.path, 0])].flatMap((name) => listOf(own(operation.use?.values, name)))
    const others = (choices ?? []).filter(
      (choice) => (used?.includes([choice].flat()[0]) ?? true) && show(choice) !== show(first.draft.sent.get(field)),
    )
    return [
      field,
      field.schema.type === 'array' && others.length ? [others.flat()] : choices?.length === 1 ? [] : others,
    ] as const
  })
  const rounds = Math.max(0, ...untried.map(([, choices]) => choices.length))
  for (let round = 0; round < Math.min(rounds, MOST_ENUM_VALUES); round++) {
    const values = new Map(
      untried.flatMap(([field, choices]) => (round < choices.length ? [[field, choices[round]] as const] : [])),
    )
    const name = `enum ${[...values].map(([field, value]) => `${field.name}=${value}`).join(', ')}`
    await list.extra(name, 3, () => checkChoices(list, sender, values))
  }
  if (rounds > MOST_ENUM_VALUES)
    await list.check('enum', () => ({ skipped: `Only the first ${MOST_ENUM_VALUES} values of an enum are sent.` }))

  const turn = backend.nextTurn(operation)
  const each = (pick: (field: BodyField) => unknown): Map<BodyField, unknown> =>
    new Map(fields.map((field) => [field, pick(field)] as const).filter(([, value]) => value !== undefined))
  const largest = each((field) => backend.values.largest(field, turn))
  if (largest.size) await list.extra('largest values', 3, () => checkLargest(sender, largest))
  // Many an update's schema allows null for each field, to mean "as it is". The record's own schema then does not.
  const holdsNull = ({ stored = [] }: BodyField): boolean => {
    const schema = stored.length === 1 ? operation.layout.record?.at(...stored) : undefined
    return !!schema?.type && fits({ schema }, null)
  }
  const smallest = each((field) => backend.values.smallest(field, holdsNull(field)))
  // A form has no way to write null or an empty list.
  if (smallest.size && !isFormType(first.request.body?.type ?? ''))
    await list.extra('smallest values', 3, () => checkSmallest(sender, smallest))
}

/** A backend that asks for less than the contract breaks no client. So this fails only if no wrong body is refused. */
export async function checkWrongBody(list: Checklist, send: Sender['send'], first: Exchange): Promise<void> {
  const { agreement } = list.operation
  if (
    (!declared(agreement, 'invalid').length && agreement.request.schema === undefined) ||
    !list.operation.gets(400, 422)
  )
    return
  const changeable = fieldsToVary(list).filter(({ schema }) => schema.type && schema.type !== 'object')
  const required = changeable.filter(({ optionalAt, target }) => !optionalAt && !target)
  const isForm = isFormType(first.request.body?.type ?? '')
  const wrong = [
    new Map(
      agreement.request.schema === undefined || (isForm && agreement.request.optionalBody)
        ? []
        : required.map((field) => [field, undefined]),
    ),
    new Map(isForm ? [] : changeable.filter(({ target }) => !target).map((field) => [field, WRONG_VALUE])),
    new Map(agreement.request.schema === undefined ? required.map((field) => [field, undefined]) : []),
  ].filter(({ size }) => size)
  if (!wrong.length) return
  await list.extra('wrong body', 2, async () => {
    let finding: Finding | undefined
    for (const values of wrong) {
      const exchange = await send({ values: values as Map<BodyField, unknown>, isWrong: true })
      const { status } = exchange.actual
      if (status >= 400 && status < 500) return { exchange, differences: compareFailure(exchange, 'invalid') }
      finding ??= { exchange, differences: compareFailure(exchange, 'invalid') }
    }
    return finding
  })
}
