/** What was created is read back as it was sent, and is in its list. */

import { differs } from '../../values/difference.ts'
import type { Fields } from '../../values/json.ts'
import { meets } from '../api/conditions.ts'
import { fixedConditionsOf } from '../api/list.ts'
import type { Operation } from '../api/operation.ts'
import type { Backend } from '../backend/backend.ts'
import { remove } from '../backend/clean-up.ts'
import { NOBODY, succeeded } from '../backend/client.ts'
import type { Exchange } from '../backend/exchange.ts'
import { identityOf, isRecordOf, isSameRecord, type Row } from '../backend/ledger.ts'
import type { Negotiation } from '../backend/negotiate.ts'
import { Pages } from '../backend/pages.ts'
import { checkAccess } from './access.ts'
import { judge } from './answer.ts'
import type { Checklist, Finding } from './checklist.ts'
import { checkParents, shownOfParents } from './derived.ts'
import { factsOf } from './excuse.ts'
import { compareFailure, declared } from './failures.ts'
import { compareWritten, type Written, writtenBy } from './kept.ts'
import { checkFullestBody, checkValues, checkWrongBody, judgeNegotiation, type Sender } from './requests.ts'

const expectedOf = (backend: Backend, made: Exchange): Written[] => [
  ...writtenBy(made, backend.bodyOf(made.operation).fields),
  ...(made.row ? shownOfParents(made.row) : []),
]

function checkReadBack(backend: Backend, made: Exchange): Finding | undefined {
  const { readBack, row, doubt, operation } = made
  // Without an action, the contract does not say that the API keeps anything.
  if (!operation.step) return undefined
  const inAnswer = compareWritten(expectedOf(backend, made), made)
  if (inAnswer.length) return { exchange: made, differences: inAnswer }
  if (!readBack?.operation.step)
    return doubt ? { exchange: made, skipped: `The run cannot tell that the record is new. ${doubt}` } : undefined
  const { status } = readBack.actual
  if (succeeded(readBack.actual)) {
    const isOther =
      readBack.address.isUnsure &&
      row &&
      !isSameRecord(row.model, row.fields, readBack.operation.layout.recordIn(readBack.actual, row.model.key))
    if (!isOther) return { exchange: readBack, differences: compareWritten(expectedOf(backend, made), readBack) }
  } else if (status === 404 && !readBack.address.isUnsure && operation.agreement.response.status !== 202)
    return { exchange: readBack, differences: differs(['status'], 'the new record', status) }
  return { exchange: readBack, skipped: 'The new record could not be read.' }
}

/** The lists in which a new record must show. Of a description's, only the one at the create's own path is sure to have it. */
function listsFor({ backend, operation }: Checklist, row: Row): Operation[] {
  const shows = (one: Operation): boolean => {
    if (!operation.step || !one.step || one.step.distinct) return false
    if (one.agreement.imported) return one.slot === operation.slot && !one.needsQuery
    const isBelow = one.keys.every(({ model }) =>
      [...row.above, ...row.referred].some((parent) => parent.model === model),
    )
    return isBelow && meets(fixedConditionsOf(one), ...factsOf(backend, one, row, row.user ?? NOBODY)) === true
  }
  return backend.api.lists(row.model).filter(shows).slice(0, 2)
}

async function checkListed({ backend }: Checklist, made: Exchange, list: Operation): Promise<Finding | undefined> {
  const row = made.row as Row
  if (identityOf(row.model, row.fields) === undefined) return undefined
  const isIt = (record: Fields): boolean => isRecordOf(row)(record) || backend.ownership.shows(record, made)
  const { pages, records, isWhole } = await new Pages(backend, list, {
    within: [...row.above, ...row.referred],
    user: row.user,
  }).scan(isIt)
  const { exchange, records: last } = pages.at(-1) as (typeof pages)[number]
  if (!last) return { exchange, skipped: 'Its list could not be read.' }
  if (last.some(isIt))
    return { exchange, differences: compareWritten(expectedOf(backend, made), exchange, last.findIndex(isIt)) }
  const canTell = records.every((record) => isSameRecord(row.model, record, row.fields) !== undefined)
  if (!isWhole || !canTell) return { exchange, skipped: 'Its list is too long to find the new record in.' }
  const expected = `a list with the new record ${identityOf(row.model, row.fields)}`
  return {
    exchange,
    differences: [
      { field: ['body', ...(list.layout.subject ?? [])].join('.'), expected, actual: `${records.length} others` },
    ],
  }
}

/** A value that is taken gets the `conflict`, where the contract says what that is. */
async function checkConflict(
  { backend, operation }: Checklist,
  made: Exchange,
  send: Sender['send'],
): Promise<Finding | undefined> {
  const unique = operation.model?.definition.unique.flatMap((key) => (key.length === 1 ? key : [])) ?? []
  const taken = [...made.draft.sent].filter(([{ stored }]) => unique.includes(String(stored)))
  if (
    !taken.length ||
    !operation.gets(400, 409, 422) ||
    made.row?.isRemoved ||
    !declared(operation.agreement, 'conflict').length
  )
    return undefined
  const exchange = await send({ values: new Map(taken) })
  if (succeeded(exchange.actual) && (await backend.client.isOwnServer())) return undefined
  return { exchange, differences: compareFailure(exchange, 'conflict') }
}

export async function checkCreate(list: Checklist): Promise<void> {
  const { run, backend, operation } = list
  let negotiation: Negotiation | undefined
  await list.check('answer', async () =>
    judgeNegotiation(list, (negotiation = await backend.supply.negotiation(operation))),
  )
  const made = negotiation?.accepted
  if (!made || !(await backend.isFreeToVary(operation))) return
  await list.check('read back', () => checkReadBack(backend, made))
  const { row } = made
  if (row) {
    for (const other of listsFor(list, row)) await list.extra('in its list', 1, () => checkListed(list, made, other))
    await list.extra('derived fields', 1, () => checkParents(backend, row))
  }
  // Each further request could change that same record of the backend's own.
  if (made.doubt) return
  const send: Sender['send'] = (plan) => backend.supply.again(operation, plan)
  const follow = async (exchange: Exchange): Promise<Finding> => {
    const finding = await judge(run, exchange)
    // A backend may merge two creates into one record, as a cart does.
    return finding.differences?.length || backend.ledger.made.at(-1) !== exchange.row || exchange.row === row
      ? finding
      : (checkReadBack(backend, exchange) ?? finding)
  }
  const sendAndRemove: Sender['send'] = async (plan) => {
    const exchange = await send(plan)
    if (exchange.row && exchange.row !== row) await remove(backend, exchange.row)
    return exchange
  }
  const followIntoList = async (exchange: Exchange): Promise<Finding> => {
    const finding = await follow(exchange)
    const [first] =
      exchange.row && exchange.row !== row && !finding.differences?.length ? listsFor(list, exchange.row) : []
    const listed = first && (await checkListed(list, exchange, first))
    // A list may leave out a record in another state, but not the fields of one that it shows.
    return listed?.differences?.some(({ field }) => field.includes('[')) ? listed : finding
  }
  await checkFullestBody(list, { send, follow: followIntoList }, made)
  await checkValues(list, { send, follow }, made)
  await checkWrongBody(list, sendAndRemove, made)
  await list.extra('value taken', 1, () => checkConflict(list, made, sendAndRemove))
  await checkAccess(list, sendAndRemove)
}
