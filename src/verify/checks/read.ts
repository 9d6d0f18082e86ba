/** A read is sent for the run's own record and for one of the backend's, and with each value of its query's enums. */

import { SchemaPlace } from '../../surface/schema-place.ts'
import { type Difference, differs } from '../../values/difference.ts'
import { asText, own, show } from '../../values/json.ts'
import type { Operation } from '../api/operation.ts'
import type { Place } from '../api/places.ts'
import { removersOf } from '../backend/clean-up.ts'
import { succeeded } from '../backend/client.ts'
import { complaintOf, isBusinessRule } from '../backend/complaint.ts'
import type { Address, Exchange, Plan } from '../backend/exchange.ts'
import { isSameRecord } from '../backend/ledger.ts'
import { refusalOf } from '../backend/negotiate.ts'
import { checkAccess } from './access.ts'
import { judge } from './answer.ts'
import type { Checklist, Finding } from './checklist.ts'
import { compareFailure } from './failures.ts'
import { checkList } from './list/list.ts'

const MOST_ENUM_VALUES = 6
const MAKES_ANY = 'The backend is "entente serve", which makes a record for any id.'

async function judgeRead({ run, operation }: Checklist, exchange: Exchange): Promise<Finding> {
  const finding = await judge(run, exchange)
  const { subject, isUnsure } = exchange.address
  if (
    finding.differences?.length ||
    !subject ||
    isUnsure ||
    operation.step?.verb !== 'read' ||
    !succeeded(exchange.actual)
  )
    return finding
  const { model, fields } = subject
  const shown = operation.layout.recordIn(exchange.actual, model.key)
  const path = operation.layout.pathOf(model.key)
  const isOther = path && own(fields, model.key) != null && isSameRecord(model, fields, shown) === false
  return isOther ? { exchange, differences: differs(path, show(fields[model.key]), shown[model.key]) } : finding
}

async function checkChoices(list: Checklist, first: Exchange, places: [Place, unknown][]): Promise<Finding> {
  const { backend, operation } = list
  const send = (some: [Place, unknown][]): Promise<Exchange> =>
    backend.perform(operation, { within: first.address.rows, places: some })
  const exchange = await send(places)
  if (succeeded(exchange.actual)) return judge(list.run, exchange)
  const differences: Difference[] = []
  let shown = exchange
  for (const [place, value] of places) {
    const single = places.length === 1 ? exchange : await send([[place, value]])
    const { status } = single.actual
    if (status < 500 && (![400, 422].includes(status) || isBusinessRule(complaintOf(single.actual)))) continue
    differences.push(refusalOf(place, `${show(value)} to be accepted`, single, 'request.query'))
    shown = single
  }
  return { exchange: shown, differences, skipped: 'Could not check: the backend refused this combination of values.' }
}

async function checkQueryEnums(list: Checklist, first: Exchange): Promise<void> {
  const enums = (list.operation.agreement.request.parameters ?? []).flatMap(({ name, in: where, schema }) => {
    const described = SchemaPlace.of(schema)
    const choices = (described.type === 'array' ? described.at(0) : described).choices ?? []
    const place: Place = { part: 'query', path: [name] }
    return where === 'query' && list.operation.sendsQuery(name)
      ? [[place, choices.filter((one) => asText(one) !== own(first.request.request.query, name))] as const]
      : []
  })
  const rounds = Math.min(MOST_ENUM_VALUES, Math.max(0, ...enums.map(([, choices]) => choices.length)))
  for (let round = 0; round < rounds; round++) {
    const places = enums.flatMap(([place, choices]): [Place, unknown][] =>
      round < choices.length ? [[place, choices[round]]] : [],
    )
    await list.extra(`enum ${places.map(([{ path }, value]) => `${path[0]}=${value}`).join(', ')}`, 1, () =>
      checkChoices(list, first, places),
    )
  }
}

/** An id for the last key. It keeps the form of a real one, so that the backend has no reason to call it malformed. */
function unknownId(operation: Operation, { slots }: Address): Plan['places'] {
  const key = operation.keys.at(-1)
  if (!key || operation.parameter(key.name)?.choices) return undefined
  const real = String(slots.get(key.slot))
  const unknown = /^\d+$/.test(real)
    ? '987654321'
    : real.replace(/[a-z\d]{1,8}$/i, (end) => end.replace(/\d/g, '0').replace(/\D/g, 'f'))
  return unknown === real ? undefined : [[key.place, unknown]]
}

/** Below a parent that does not exist, a backend may give a 404 or an empty list. It must not crash. */
async function checkUnknownParent(
  { backend, operation }: Checklist,
  { address }: Exchange,
): Promise<Finding | undefined> {
  const places = unknownId(operation, address)
  if (!places) return undefined
  if (await backend.client.isOwnServer()) return { skipped: MAKES_ANY }
  const exchange = await backend.perform(operation, { within: address.rows, places })
  return { exchange, differences: exchange.actual.status >= 500 ? compareFailure(exchange, 'missing') : [] }
}

/** Where nothing removes a record, an id that the backend never gave stands in for a removed one. */
async function checkUnknownId({ backend, operation }: Checklist, { address }: Exchange): Promise<Finding | undefined> {
  const places = unknownId(operation, address)
  const { subject } = address
  if (
    !places ||
    !subject ||
    !operation.gets(404, 410) ||
    (subject.isOwn && removersOf(backend, subject).some((one) => backend.chosen.has(one)))
  )
    return undefined
  const exchange = await backend.perform(operation, { subject, places })
  if ([400, 422].includes(exchange.actual.status)) return undefined
  if (succeeded(exchange.actual) && (await backend.client.isOwnServer())) return { skipped: MAKES_ANY }
  return { exchange, differences: compareFailure(exchange, 'missing') }
}

export async function checkRead(list: Checklist): Promise<void> {
  const { backend, operation } = list
  let first: Exchange | undefined
  let other: Exchange | undefined
  const ofFound = async (): Promise<Exchange | undefined> => {
    const key = operation.keys.at(-1)
    const hasOwn = first?.address.rows.some(({ isOwn }) => isOwn)
    const hasFound = hasOwn && key?.model && (await backend.supply.found(key.model, key))
    return hasFound ? backend.attempt(operation, { found: true }) : undefined
  }
  await list.check('answer', async () => {
    first = await backend.perform(operation)
    const finding = await judgeRead(list, first)
    other = await ofFound()
    // A record that is new may have nothing to show yet.
    if (!finding.skipped || finding.differences?.length || !other || !succeeded(other.actual)) return finding
    ;[first, other] = [other, undefined]
    return judgeRead(list, first)
  })
  const answered = first
  if (!answered || !succeeded(answered.actual)) return
  // Another writer may have removed that record since it was listed.
  if (other && succeeded(other.actual))
    await list.check("a record of the backend's", () => judgeRead(list, other as Exchange))
  if (operation.lists && operation.step) await checkList(list, answered)
  await checkQueryEnums(list, answered)
  if (operation.readsOne && operation.isOnItem && operation.step && !answered.address.isUnsure)
    await list.extra('unknown id', 1, () => checkUnknownId(list, answered))
  if (
    operation.lists &&
    operation.steps.some(({ isParent }) => isParent) &&
    answered.address.rows.length &&
    operation.gets(404, 410)
  )
    await list.extra('unknown parent', 1, () => checkUnknownParent(list, answered))
  await checkAccess(
    list,
    (plan) => backend.perform(operation, { within: answered.address.rows, ...plan }),
    answered.address.subject,
  )
}
