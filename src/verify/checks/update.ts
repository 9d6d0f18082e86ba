/** An update changes what it sends, and a PATCH nothing else. A command does what its action sets. */

import { isSecretName } from '../../credentials/names.ts'
import { fieldName } from '../../surface/used.ts'
import { type Difference, differs } from '../../values/difference.ts'
import { own } from '../../values/json.ts'
import type { BodyField } from '../api/body.ts'
import { known } from '../api/conditions.ts'
import { valueAt } from '../api/places.ts'
import { isAimedByHook } from '../backend/address.ts'
import { remove } from '../backend/clean-up.ts'
import { succeeded } from '../backend/client.ts'
import { isIdentity } from '../backend/draft.ts'
import type { Exchange, Plan } from '../backend/exchange.ts'
import { isRecordOf, type Row } from '../backend/ledger.ts'
import { driftInComplaint, isAccepted, type Negotiation, negotiate, optionalFields } from '../backend/negotiate.ts'
import { Pages } from '../backend/pages.ts'
import { checkAccess } from './access.ts'
import { judge } from './answer.ts'
import type { Checklist, Finding } from './checklist.ts'
import { compareWritten, isKept, type Written, writtenBy } from './kept.ts'
import { checkFullestBody, checkValues, checkWrongBody, judgeNegotiation, type Sender } from './requests.ts'

/** The one field that the least update changes: a text if there is one, since no rule of the business minds that. */
function mildestField({ backend, operation }: Checklist, except: BodyField[] = []): BodyField[] {
  const { fields } = backend.bodyOf(operation)
  const free = optionalFields(backend, operation).filter(
    (field) =>
      !except.includes(field) &&
      !isIdentity(field, operation) &&
      !field.target &&
      (operation.use?.fields.includes(fieldName(field.path)) ?? true),
  )
  if (
    fields.some((field) => !field.isHolder && !field.optionalAt && !isIdentity(field, operation)) ||
    !operation.updates
  )
    return []
  const isMarked = (field: BodyField): boolean =>
    field.schema.type === 'string' && backend.values.marksIn(backend.values.of(field, 1, false)).length > 0
  const mild =
    free.find((field) => isMarked(field) && field.name !== 'name') ??
    free.find(isMarked) ??
    free.find(({ schema }) => ['integer', 'number', 'boolean'].includes(schema.type ?? ''))
  return mild ? [mild] : free.slice(0, 1)
}

async function readAgain(
  { backend, operation }: Checklist,
  { address, user }: Exchange,
): Promise<Exchange | undefined> {
  const row = address.subject ?? backend.users.rowOf(user, operation)
  const reader = operation.reach === 'user' ? backend.users.readerOf(operation.model) : undefined
  if (reader) return backend.attempt(reader, { user })
  return row && !row.isRemoved ? backend.read(row) : undefined
}

/** A list that was sent empty has lost the texts which it had. */
function stillThere(written: Written[], { operation, actual }: Exchange): Difference[] {
  const emptied = written.filter(([stored, value]) => stored.length === 1 && Array.isArray(value) && !value.length)
  return emptied.flatMap(([[name]]) => {
    const path = operation.model?.relation(String(name)) ? undefined : operation.layout.pathOf(String(name))
    const got = path && valueAt(actual.body, path.slice(1))
    return path && Array.isArray(got) && got.length ? differs(path, '[]', got) : []
  })
}

/** Where paths name a record by another field, only this shows that an update gave it a new id. A description allows that. */
function newId(exchange: Exchange): Difference[] {
  const { address, operation, draft } = exchange
  const id = address.subject?.model === operation.model ? own(address.subject?.first, 'id') : undefined
  const isSent = [...draft.sent.keys()].some(({ name }) => name === 'id')
  return id == null || isSent || operation.agreement.imported ? [] : compareWritten([[['id'], id, true]], exchange)
}

async function checkChanged(list: Checklist, exchange: Exchange, others: Written[] = []): Promise<Finding | undefined> {
  if (!list.operation.updates || !list.operation.step || exchange.actual.status === 202) return undefined
  const written = [...writtenBy(exchange), ...others]
  const inAnswer = [...compareWritten(written, exchange), ...stillThere(written, exchange), ...newId(exchange)]
  if (inAnswer.length) return { exchange, differences: inAnswer }
  const read = written.length ? await readAgain(list, exchange) : undefined
  if (!read || read.operation.isStateless || !succeeded(read.actual)) return written.length ? { exchange } : undefined
  return { exchange: read, differences: compareWritten(written, read) }
}

/** Undefined where the record's list does not show it, as a list may leave out a record in another state. */
async function checkListed({ backend }: Checklist, exchange: Exchange, row: Row): Promise<Finding | undefined> {
  const lister = backend.ownership.listOf(row.origin)
  if (!lister?.step || exchange.actual.status === 202) return undefined
  const isIt = isRecordOf(row)
  const page = (await new Pages(backend, lister, { within: row.above, user: row.user }).scan(isIt)).pages.at(-1)
  const index = page?.records?.findIndex(isIt) ?? -1
  return page && index >= 0
    ? { exchange: page.exchange, differences: compareWritten(writtenBy(exchange), page.exchange, index) }
    : undefined
}

/** A PATCH without the field that the run has sent so far shows that this one is optional too. */
async function sendAnother(list: Checklist, mild: BodyField[], send: Sender['send']): Promise<Exchange> {
  // A flag may count only together with another.
  const other = mildestField(list, mild).filter(({ schema }) => schema.type !== 'boolean')
  const values = new Map(mild.map((field) => [field, undefined]))
  const exchange = other.length ? await send({ optional: other, values }) : undefined
  const isTelling = exchange && (isAccepted(exchange) || driftInComplaint(list.backend, exchange).length)
  return isTelling ? exchange : send({})
}

/** The record is first read as it is, so that a write which was lost before does not count twice. */
async function checkNothingElse(
  list: Checklist,
  last: Exchange,
  send: () => Promise<Exchange>,
): Promise<Finding | undefined> {
  const { backend, operation } = list
  const { model, step } = operation
  const read = await readAgain(list, last)
  const shown = read && succeeded(read.actual) ? read : last
  const before = shown.operation.layout.recordIn(shown.actual, model?.key ?? 'id')
  const exchange = await send()
  const drift = driftInComplaint(backend, exchange)
  if (!isAccepted(exchange)) return drift.length ? { exchange, differences: drift } : undefined
  const writers = [operation, ...backend.api.creates(model)]
  const writable = writers.flatMap((one) =>
    backend.bodyOf(one).fields.flatMap(({ stored }) => String(stored?.[0] ?? '')),
  )
  const sent = [...exchange.draft.sent.keys()].map(({ stored }) => stored?.[0])
  const stays = (name: string): boolean =>
    !sent.includes(name) &&
    !Object.hasOwn(step?.set ?? {}, name) &&
    !isSecretName(name) &&
    !/updated|modified|version|slug/i.test(name) &&
    own(before, name) != null
  const others = [...new Set(writable)].filter(stays).map((name): Written => [[name], before[name]])
  return others.length ? checkChanged(list, exchange, others) : undefined
}

/** A command that sets a field shows nothing on a record that has that value already. */
async function unaffected({ backend, operation }: Checklist): Promise<Row[]> {
  const { model, step, keys, isOnItem, agreement } = operation
  const set = Object.entries(step?.set ?? {}).filter(([, written]) => known(written, {}) !== undefined)
  if (
    !model ||
    !set.length ||
    !isOnItem ||
    agreement.imported ||
    isAimedByHook(operation, await backend.client.prepare(operation))
  )
    return []
  const spare = await backend.supply.own(model, keys.at(-1), 'spare').catch(() => undefined)
  const isDone = spare && set.every(([name, value]) => isKept(value, own(spare.fields, name)))
  return isDone ? [await backend.supply.make(spare.origin)] : []
}

/** A command may need a record in its first state, which an earlier command has left behind. */
async function negotiateChange(list: Checklist, plan: Plan): Promise<Negotiation> {
  const { backend, operation } = list
  const tried = await negotiate(backend, operation, { ...plan, within: await unaffected(list) })
  const used = tried.first.address.rows[0]
  if (tried.accepted || tried.drift.length || tried.first.actual.status >= 500 || !used?.isChanged) return tried
  const fresh = await backend.supply.make(used.origin).catch(() => undefined)
  return fresh ? negotiate(backend, operation, { ...plan, within: [fresh] }) : tried
}

export async function checkChange(list: Checklist): Promise<void> {
  const { run, backend, operation } = list
  const mild = mildestField(list)
  let negotiation: Negotiation | undefined
  await list.check('answer', async () =>
    judgeNegotiation(list, (negotiation = await negotiateChange(list, { optional: mild }))),
  )
  const first = negotiation?.accepted
  const row: Row | undefined =
    first && (first.address.subject ?? first.address.rows[0] ?? backend.users.rowOf(first.user, operation))
  if (!first || !row?.isOwn || !(await backend.isFreeToVary(operation))) return
  const isChanged = await list.check('read back', () => checkChanged(list, first))
  if (isChanged && operation.updates && operation.step && row.model === operation.model)
    await list.extra('in its list', 1, () => checkListed(list, first, row))
  let last = first
  const send: Sender['send'] = async ({ optional = [], values = [], ...plan }) => {
    const all = {
      optional: [...(first.plan.optional ?? []), ...optional],
      values: new Map([...(first.plan.values ?? []), ...values]),
    }
    const exchange = await backend.perform(operation, { within: first.address.rows, ...plan, ...all })
    if (isAccepted(exchange)) last = exchange
    return exchange
  }
  const follow = async (exchange: Exchange): Promise<Finding> => {
    const finding = await judge(run, exchange)
    return finding.differences?.length ? finding : ((await checkChanged(list, exchange)) ?? finding)
  }
  const isEdit = operation.updates && operation.method !== 'POST'
  if (isEdit) await checkFullestBody(list, { send, follow }, first)
  if (isEdit && operation.method === 'PATCH' && operation.step && !operation.step.replace)
    await list.extra('nothing else changes', 3, () => checkNothingElse(list, last, () => sendAnother(list, mild, send)))
  if (isEdit) await checkValues(list, { send, follow }, first)
  await checkAccess(list, send, row)
  const before = last
  if (isEdit) await checkWrongBody(list, send, first)
  if (last !== before && !row.isSignedIn) await remove(backend, row)
}
