/** A resource's round: create, read, list, update and delete, on a record that the run itself makes. */

import { exampleScope } from '../catalogue/dry-run.ts'
import { stack } from '../catalogue/overlay.ts'
import { matcherIn } from '../catalogue/store-index.ts'
import type { AgreementModel, ResourceOperation, StoreModel } from '../contract/model.ts'
import { headerOf } from '../http/exchange.ts'
import type { Difference } from '../values/difference.ts'
import { differs } from '../values/difference.ts'
import { type Fields, isFields, own } from '../values/json.ts'
import { compile, render } from '../values/template/compile.ts'
import type { Backend } from './actions/backend.ts'
import { type Comparison, compareAnswer, type Observed } from './compare.ts'
import type { VerifyResult } from './types.ts'

/** The operations that are to be verified, by store. */
export type Operations = Map<StoreModel, Partial<Record<ResourceOperation, AgreementModel>>>

/** A backend chooses its own ids, unless the contract says what they are. */
function recordTemplate(shape: Fields, { declared, records, parent }: StoreModel): Fields {
  const open = [
    ...(declared.includes('id') || records ? [] : ['id']),
    ...(parent && !declared.includes(parent.key) ? [parent.key] : []),
  ]
  return { ...shape, ...Object.fromEntries(open.filter((key) => key in shape).map((key) => [key, '{:any}'])) }
}

/** A `ref` names a record that the backend has, and a unique field a value that it lacks. */
async function newFields(backend: Backend, agreement: AgreementModel, turn: string): Promise<Fields> {
  const { fields, parent, unique } = backend.storeOf(agreement)
  const isTied = (key: string): boolean => unique.includes(key) || !!matcherIn(fields[key], 'ref')
  const isFree = (key: string): boolean =>
    key !== 'id' && key !== parent?.key && !isTied(key) && !matcherIn(fields[key], 'now')
  const template = Object.fromEntries(Object.entries(fields).filter(([key]) => isFree(key)))
  const free = render(template, { ...exampleScope(agreement), dry: false, testing: true, seed: () => turn }) as Fields
  if (!Object.keys(fields).some(isTied)) return free
  const action = agreement.action && { ...agreement.action, verb: 'create' as const, parents: [], where: {} }
  const { sent } = await backend.aim({ ...agreement, action })
  return { ...Object.fromEntries(Object.entries(sent).filter(([key]) => isTied(key))), ...free }
}

export async function verifyRound(
  backend: Backend,
  all: Operations,
  store: StoreModel,
  above: Fields = {},
): Promise<VerifyResult[]> {
  const operations = all.get(store) ?? {}
  const { checker, index } = backend
  const record = recordTemplate(index.shape(store), store)
  const results: VerifyResult[] = []
  const done = new Set<AgreementModel>()
  let id: unknown
  let stored: Fields = {}

  /** What was written must come back, except dates, which a backend often sets itself. */
  const kept = (agreement: AgreementModel, actual: Observed): Difference[] => {
    const expected = Object.entries(stored).filter(([key]) => key in record && own(store.fields[key], '$is') !== 'date')
    return compile(Object.fromEntries(expected)).check(actual.body, ['body'], {
      mode: 'exact',
      scope: exampleScope(agreement),
    })
  }

  const step = async (
    operation: ResourceOperation,
    after?: (actual: Observed, how: Comparison) => Difference[] | Promise<Difference[]>,
  ): Promise<void> => {
    const given = operations[operation]
    if (!given) return
    const writes = ['create', 'replace', 'patch'].includes(operation)
    const body = writes ? await newFields(backend, given, `${checker.options.seed ?? 0} ${operation}`) : undefined
    const response = {
      status: given.response.status,
      body: operation === 'list' ? { $is: 'list', of: record } : operation === 'delete' ? undefined : record,
    }
    const agreement: AgreementModel = { ...given, response, request: { ...given.request, body } }
    const judge = async (actual: Observed, how: Comparison): Promise<Difference[]> => {
      const found = compareAnswer(agreement, stack([]), actual, how)
      if (body && actual.status < 300) stored = body
      const more = (await after?.(actual, how)) ?? []
      if (found.some(({ field }) => field === 'status' || field === 'body')) return found
      const lost = operation === 'list' || operation === 'delete' || how.mode !== 'exact' ? [] : kept(agreement, actual)
      return [...found, ...[...lost, ...more].filter(({ field }) => !found.some((other) => other.field === field))]
    }
    done.add(given)
    results.push(await checker.check(agreement, undefined, judge, { values: { ...above, id } }))
  }

  if (operations.create && operations.delete) {
    await step('create', ({ status, body, headers }) => {
      const location = headerOf({ headers }, 'location')
      if (status < 300) id = (isFields(body) ? body.id : undefined) ?? location?.split('/').at(-1)
      return location ? [] : differs(['headers', 'location'], "the new record's URL", undefined)
    })
  }
  if (id != null) await step('get')
  if (!store.parent || store.parent.key in above) await step('list')
  if (id != null) await step('patch')
  if (id != null) await step('replace')
  for (const child of all.keys()) {
    if (child.parent?.store !== store) continue
    results.push(...(await verifyRound(backend, all, child, id == null ? {} : { ...above, [child.parent.key]: id })))
  }
  if (id != null) {
    await step('delete', async (_, { request }) => {
      const { status } = await checker.send({
        method: 'GET',
        url: request?.url as string,
        headers: request?.headers ?? {},
      })
      return status === 404 || status === 410 ? [] : differs(['status of a GET afterwards'], '404', status)
    })
  }
  const reason = 'It needs a record that this run has made and can delete again.'
  return [
    ...results,
    ...Object.values(operations).flatMap((one) => (done.has(one) ? [] : checker.skip(one, undefined, reason))),
  ]
}
