/** Tells a refusal that shows nothing about the contract from one that is drift. */
import { checkRequest } from '../../catalogue/check-request.ts'
import { showDifference } from '../../values/difference.ts'
import type { Fields } from '../../values/json.ts'
import { lonePlaceholder } from '../../values/template/placeholder.ts'
import { all, meets, type Verdict } from '../api/conditions.ts'
import { CHANGES, commandOf, lastSegmentOf } from '../api/effect.ts'
import type { Operation } from '../api/operation.ts'
import type { Backend } from '../backend/backend.ts'
import type { User } from '../backend/client.ts'
import { complaintOf, mentions, REFUSALS } from '../backend/complaint.ts'
import type { Exchange } from '../backend/exchange.ts'
import type { Row } from '../backend/ledger.ts'
import { documented } from './failures.ts'

export const COULD_NOT_CHECK =
  'Could not check: the backend refused values that the run made up, as a rule of the business may.'

const RATE_LIMITED = 'Could not check: the backend limits the rate of requests.'
const NOT_ALLOWED = 'The signed-in user is not allowed to. Give the token of one who is with --header.'

/** A record and a user as conditions see them. Where the run knows who made a record, it needs no id to say whose it is. */
export function factsOf(backend: Backend, operation: Operation, row: Row | undefined, user: User): [Fields, Fields] {
  const key = backend.users.modelOf(operation)?.key ?? 'id'
  const [record, fields] = [{ ...row?.fields }, { ...user.fields }]
  for (const [name, written] of Object.entries<unknown>((row?.isOwn && row.origin.step?.set) || {})) {
    if (lonePlaceholder(written)?.names[0] !== `user.${key}`) continue
    fields[key] ??= 'this user'
    record[name] = row?.user === user ? fields[key] : 'another user'
  }
  return [record, { user: fields }]
}

/** Whether every `allow` of the operation lets the user in. */
export function admits(backend: Backend, operation: Operation, row: Row | undefined, user: User): Verdict {
  const [record, values] = factsOf(backend, operation, row, user)
  const onRecord = (step: Operation['steps'][number]): Verdict => {
    const holder = backend.api.models.get(step.store) === row?.model ? record : {}
    return meets(step.allow, holder, values)
  }
  return all([meets(operation.agreement.auth?.allow, user.fields, values), ...operation.steps.map(onRecord)])
}

export const hasAllow = ({ agreement, steps }: Operation): boolean =>
  !!agreement.auth?.allow || steps.some(({ allow }) => allow)

async function isForbiddenFairly(backend: Backend, { operation, address, user }: Exchange): Promise<boolean> {
  const { agreement, slot } = operation
  if (hasAllow(operation)) {
    if (user) await backend.users.describe(backend.users.modelOf(operation), user)
    return !user || admits(backend, operation, address.subject, user) !== true
  }
  // A description does not say who may do what, except that whoever made a record may use it.
  const isMakers =
    address.subject?.isOwn &&
    operation.isOnItem &&
    operation.method !== 'POST' &&
    operation.model !== backend.users.modelOf(operation)
  const isPlainUse = isMakers && (!operation.removes || !documented(agreement, 403))
  return (
    !!agreement.imported &&
    !isPlainUse &&
    (!!documented(agreement, 403) || /admin|users/i.test(slot) || !operation.step)
  )
}

/** Whether the request has values that neither a person nor a real record gave. */
function isMadeUp({ operation, draft, request }: Exchange): boolean {
  const { imported, request: wanted } = operation.agreement
  const isFree = [...draft.sent.keys()].some(({ schema }) => schema.type !== 'boolean' && !schema.choices)
  const isSampled =
    !draft.sent.size && !!request.body && (wanted.schema !== undefined || !!imported) && !operation.isPlain
  return isFree || isSampled || !!wanted.parameters?.some((one) => one.required && one.in !== 'path')
}

/**
 * A backend is right to refuse a request that the contract refuses too. The run makes one where a schema has a rule
 * between fields, or where a description's examples and ids do not fit its own schemas.
 */
export function excuseForOwnBreach({ operation, plan, request, actual }: Partial<Exchange>): string | undefined {
  if (!operation || !request || ![400, 422].includes(actual?.status ?? 0)) return undefined
  if (plan?.isWrong || plan?.scenario !== undefined || operation.isPlain) return undefined
  const [breach] = checkRequest(operation.agreement.request, request.request).differences
  return breach && `Could not check: the run found no request that fits the contract. ${showDifference(breach)}`
}

/** A scenario may be about the 429 itself. */
export const excuseForPace = ({ actual, plan }: Partial<Exchange>): string | undefined =>
  actual?.status === 429 && plan?.scenario === undefined ? RATE_LIMITED : undefined

/** Why an answer with another status than the agreement's is no drift. Undefined when it is. */
export async function excuseFor(backend: Backend, exchange: Exchange): Promise<string | undefined> {
  const { operation, address, actual, request, user } = exchange
  const { agreement } = operation
  const { status } = actual
  if (status === 403) return (await isForbiddenFairly(backend, exchange)) ? NOT_ALLOWED : undefined
  if (operation.isPlain && !address.rows.length) return undefined
  const hasSent = !!user || Object.keys(backend.client.given).length > 0 || 'authorization' in request.headers
  if (status === 401 && (agreement.imported || agreement.auth?.lenient) && !hasSent)
    return backend.users.nobody(operation).message
  const isAnothers = address.rows.some(({ isOwn, model }) => !isOwn || model === backend.users.modelOf(operation))
  if (status === 401 && agreement.imported && isAnothers && backend.client.hasSucceeded) return NOT_ALLOWED
  if (status === 429) return RATE_LIMITED
  const isDocumented = !!documented(agreement, status)
  if (status === 404 || status === 410) {
    if (address.isUnsure)
      return "It needs a value that the run cannot find. The backend has no record with the example's. Give one in the setup hook."
    // A record that was just made or listed must be there. What lies below it need not, though its route must.
    const isCollection = operation.lists || operation.effect === 'create'
    const mustExist = isCollection
      ? !address.rows.length
      : operation.isOnItem && !!address.subject && (operation.slot.endsWith('/:') || !agreement.imported)
    // The run signs in as a user whom the backend has, and then that user is there too.
    const isSession =
      operation.effect.startsWith('sign-') || operation === backend.users.readerOf(backend.users.modelOf(operation))
    if (mustExist || !agreement.imported || (isSession && !isDocumented)) return undefined
    const isCommand =
      operation.slot === `${operation.keys.at(-1)?.slot}/${lastSegmentOf(agreement)}` &&
      CHANGES.test(commandOf(agreement))
    const isOnOwn = (operation.updates || isCommand) && !!address.rows[0]?.isOwn
    if ((!isDocumented || isCollection || isOnOwn) && (await backend.client.isNoRoute(operation, request, actual)))
      return undefined
    return 'Could not check: the backend has nothing there to give.'
  }
  const complaint = complaintOf(actual)
  const isAboutValue =
    agreement.imported &&
    status === 500 &&
    [...exchange.draft.sent.keys()].some(({ name }) => mentions(complaint, name))
  if (isAboutValue && isMadeUp(exchange)) return COULD_NOT_CHECK
  const isOfState =
    [409, 412, 423].includes(status) || (status === 405 && !!complaint.text && !/method/i.test(complaint.text))
  if (REFUSALS.includes(status) && isMadeUp(exchange)) return COULD_NOT_CHECK
  const dependsOnState =
    (REFUSALS.includes(status) && operation.changes) ||
    (isDocumented && status < 500 && status !== 401) ||
    (agreement.imported && isOfState && address.rows.length > 0)
  return dependsOnState ? 'Could not check: the backend refused it in the state that the record has.' : undefined
}
