/** A removed record is gone: its id gets the 404, its list lacks it, and the records that refer to it follow. */
import type { Relation } from '../../records/model/model.ts'
import { differs } from '../../values/difference.ts'
import { isAimedByHook } from '../backend/address.ts'
import { removersOf } from '../backend/clean-up.ts'
import { Skip, succeeded } from '../backend/client.ts'
import type { Exchange } from '../backend/exchange.ts'
import { identityOf, isRecordOf, type Row } from '../backend/ledger.ts'
import { type Page, Pages } from '../backend/pages.ts'
import { checkAccess } from './access.ts'
import { judge } from './answer.ts'
import type { Checklist, Finding } from './checklist.ts'
import { checkParents } from './derived.ts'
import { compareFailure, declared } from './failures.ts'
import { compareCount } from './list/paging.ts'

/** A record of the run's own that the operation can remove. Undefined where the request is aimed otherwise. */
async function victim({ backend, operation }: Checklist): Promise<Row | undefined> {
  const { api, supply, ledger, client } = backend
  const { model, isOnItem, keys, slot } = operation
  if (!model || operation.reach !== 'keys' || isAimedByHook(operation, await client.prepare(operation)))
    return undefined
  // What a description's commands have done to a record, or to its parent, nothing says.
  const isUsed =
    operation.agreement.imported &&
    ledger.live(model).some((row) => [row, ...row.above].some(({ isChanged }) => isChanged))
  try {
    if (isOnItem) return await supply.own(model, keys.at(-1), isUsed ? 'fresh' : 'spare')
    const create = api.creates(model).find((one) => one.slot === slot && supply.mayCreate(one))
    return create && (ledger.live(model).find(({ origin }) => origin === create) ?? (await supply.make(create)))
  } catch (error) {
    if (error instanceof Skip && backend.mayWrite(operation)) return undefined
    throw error
  }
}

function stays({ backend, operation }: Checklist, row: Row): void {
  backend.falseRemovals.add(operation)
  row.isRemoved = false
  row.stuck = `"${operation.id}" answers with a success, and does not remove it.`
}

async function checkGone(list: Checklist, row: Row): Promise<Finding | undefined> {
  const exchange = await list.backend.read(row)
  if (!exchange?.operation.step || exchange.address.isUnsure) return undefined
  if (succeeded(exchange.actual)) stays(list, row)
  return { exchange, differences: compareFailure(exchange, 'missing') }
}

async function checkUnlisted(list: Checklist, row: Row): Promise<Finding | undefined> {
  const { backend } = list
  const lister = backend.ownership.listOf(row.origin)
  const isIt = isRecordOf(row)
  if (!lister?.step) return undefined
  const { pages, records } = await new Pages(backend, lister, { within: row.above, user: row.user }).scan(isIt)
  const field = ['body', ...(lister.layout.subject ?? [])].join('.')
  const differences = records.some(isIt)
    ? [
        {
          field,
          expected: 'a list without the removed record',
          actual: `one with ${identityOf(row.model, row.fields)}`,
        },
      ]
    : []
  if (differences.length && !backend.readerOf(row)) stays(list, row)
  const [first, last, more] = pages as [Page, Page?, Page?]
  // A backend that only marks a record as removed may still count it.
  const isCounted = !more && last?.records?.length === 0 && last.total === first.total
  const miscounted = isCounted ? compareCount(last, 'total', records.length) : []
  return { exchange: pages.at(-1)?.exchange, differences: [...differences, ...miscounted] }
}

/** A PUT may create what it does not find, so of the changes only a PATCH and the removal itself are sent. */
async function checkMissing({ backend, operation }: Checklist, row: Row): Promise<Finding | undefined> {
  const isAt = (one: typeof operation): boolean => one.slot === operation.slot && backend.chosen.has(one)
  const changes = backend.api.on(row.model).filter((one) => isAt(one) && (one === operation || one.method === 'PATCH'))
  let finding: Finding | undefined
  for (const change of changes.filter((one) => declared(one.agreement, 'missing').length && one.gets(404, 410))) {
    const optional = backend
      .bodyOf(change)
      .fields.filter(({ schema, optionalAt }) => optionalAt && schema.type === 'string')
      .slice(0, 1)
    const exchange = await backend.perform(change, { subject: row, optional })
    if (succeeded(exchange.actual) && change !== operation) row.isRemoved = false
    if ([400, 422].includes(exchange.actual.status) && exchange.request.body) continue
    finding = { exchange, differences: compareFailure(exchange, 'missing') }
    if (finding.differences?.length) break
  }
  return finding
}

async function checkOnRemove(list: Checklist, { source, onRemove }: Relation): Promise<Finding | undefined> {
  const { backend, operation } = list
  const { api, supply } = backend
  const [create] = api.creates(source).filter((one) => supply.mayCreate(one))
  const isReachable = api.on(source).some((one) => (one.readsOne && one.isOnItem) || (one.lists && !one.keys.length))
  const parent =
    create &&
    (isReachable || onRemove === 'restrict') &&
    operation.model &&
    (await supply.own(operation.model, operation.keys.at(-1), 'fresh'))
  if (!parent) return undefined
  const optional = backend.bodyOf(create).fields.filter(({ target }) => target === parent.model)
  const child = await supply.make(create, { within: [parent], optional })
  if (![...child.above, ...child.referred].includes(parent)) return undefined
  const exchange = await backend.perform(operation, { subject: parent })
  if (onRemove === 'restrict') return { exchange, differences: compareFailure(exchange, 'conflict') }
  if (!succeeded(exchange.actual)) return judge(list.run, exchange)
  const read = await backend.read(child)
  if (!read) return checkUnlisted(list, child)
  if (!succeeded(read.actual)) return { exchange: read }
  child.isRemoved = false
  return {
    exchange: read,
    differences: differs(['status'], `404, as it goes with its record of ${parent.model.name}`, read.actual.status),
  }
}

export async function checkRemove(list: Checklist): Promise<void> {
  const { run, backend, operation } = list
  let exchange: Exchange | undefined
  await list.check('answer', async () =>
    judge(run, (exchange = await backend.perform(operation, { subject: await victim(list) }))),
  )
  const row = exchange?.address.subject
  if (!exchange || !row?.isOwn || !row.isRemoved || !operation.step || exchange.actual.status === 202) return
  const isGone = await list.check('gone', () => checkGone(list, row))
  if (!exchange.address.isUnsure) await list.extra('not in its list', 1, () => checkUnlisted(list, row))
  if (!row.isRemoved) return
  await list.extra('derived fields', 1, () => checkParents(backend, row))
  if (isGone && backend.readerOf(row)) await list.extra('removed id', 2, () => checkMissing(list, row))
  const { auth, request } = operation.agreement
  const next = (auth || request.isSecured) && run.affords(4) ? await victim(list).catch(() => undefined) : undefined
  if (next) await checkAccess(list, (plan) => backend.perform(operation, { subject: next, ...plan }), next)
  const isDirect = removersOf(backend, row)[0] === operation && operation.isOnItem && !operation.agreement.imported
  for (const relation of isDirect ? backend.api.models.referrersOf(row.model) : [])
    if (relation.onRemove !== 'keep')
      await list.extra(`${relation.onRemove} of ${relation.source.name}`, 6, () => checkOnRemove(list, relation))
}
