/** No token gets the 401, and a user whom the agreement leaves out gets the 403, or does not see the record. */
import { type AgreementModel, credentialOf } from '../../contract/model.ts'
import { differs } from '../../values/difference.ts'
import { meets } from '../api/conditions.ts'
import { fixedConditionsOf } from '../api/list.ts'
import type { Backend } from '../backend/backend.ts'
import { remove } from '../backend/clean-up.ts'
import { NOBODY, succeeded, type User } from '../backend/client.ts'
import type { Exchange, Plan } from '../backend/exchange.ts'
import { isRecordOf, type Row } from '../backend/ledger.ts'
import { Pages } from '../backend/pages.ts'
import type { Checklist, Finding } from './checklist.ts'
import { admits, factsOf, hasAllow } from './excuse.ts'
import { compareFailure, declared } from './failures.ts'

const SAMPLED = 6
const OWN_SERVER = 'The backend is "entente serve", which asks for no credentials here.'

const asksForToken = ({ auth, request }: AgreementModel): boolean =>
  auth ? auth.need === 'required' : !!request.isSecured

const blankets = new WeakMap<Backend, Promise<boolean>>()

/** Many descriptions ask for credentials at the top, and do not say which operations are public after all. */
function isBlanket(backend: Backend): Promise<boolean> {
  const ask = async (): Promise<boolean> => {
    const reads = backend.api.operations.filter(
      ({ effect, keys, agreement }) =>
        effect === 'read' && !keys.length && asksForToken(agreement) && !declared(agreement, 'unauthorized').length,
    )
    // A small API's description can be taken at its word.
    if (reads.length < 2 * SAMPLED) return false
    const spread = Array.from({ length: SAMPLED }, (_, at) => reads[Math.floor(((at + 0.5) * reads.length) / SAMPLED)])
    for (const read of spread)
      if (read && (await backend.attempt(read, { user: NOBODY }))?.actual.status === 200) return true
    return false
  }
  blankets.set(backend, blankets.get(backend) ?? ask())
  return blankets.get(backend) as Promise<boolean>
}

async function checkNoToken(list: Checklist, send: (plan: Plan) => Promise<Exchange>): Promise<Finding> {
  const { backend, operation } = list
  const { agreement } = operation
  const isVague = agreement.imported && !declared(agreement, 'unauthorized').length && (await isBlanket(backend))
  if (isVague && operation.effect === 'read')
    return { skipped: 'The description asks for credentials everywhere, and does not say which reads are public.' }
  const exchange = await send({ user: NOBODY })
  if (succeeded(exchange.actual) && (await backend.client.isOwnServer())) return { skipped: OWN_SERVER }
  const hidesItself = agreement.imported && (isVague || declared(agreement, 'forbidden').length)
  return {
    exchange,
    differences: compareFailure(exchange, 'unauthorized', hidesItself ? [403, ...(isVague ? [404] : [])] : []),
  }
}

const forged = new WeakSet<Backend>()

/** Backends differ in how they refuse a token that they never gave, so any refusal will do. One request of a run shows it. */
async function checkWrongToken(
  { backend, operation: { agreement } }: Checklist,
  send: (plan: Plan) => Promise<Exchange>,
): Promise<Finding | undefined> {
  const token = `entente${backend.values.mark}`
  const scheme = /^(bearer|token) /i.exec(String(backend.client.given.authorization))?.[0]
  const credential = agreement.auth ? credentialOf(agreement.auth, token) : scheme && ['authorization', scheme + token]
  if (!credential || forged.has(backend)) return undefined
  forged.add(backend)
  const headers = Object.fromEntries([credential])
  const exchange = await send({ user: { ...NOBODY, headers } })
  const { status } = exchange.actual
  if (status < 300 && (await backend.client.isOwnServer())) return { skipped: OWN_SERVER }
  return { exchange, differences: status < 300 || status >= 500 ? differs(['status'], '401', status) : [] }
}

async function checkLeftOut(
  list: Checklist,
  send: (plan: Plan) => Promise<Exchange>,
  row: Row | undefined,
): Promise<Finding> {
  const { backend, operation } = list
  const user = await backend.users.other(operation, (one) => admits(backend, operation, row, one) === false)
  if (!user) return { skipped: 'The run knows no user whom "allow" leaves out. Write one in the records of the users.' }
  const exchange = await send({ user })
  if (succeeded(exchange.actual) && (await backend.client.isOwnServer())) return { skipped: OWN_SERVER }
  return { exchange, differences: compareFailure(exchange, 'forbidden') }
}

/** The main user is the one whom the most agreements let in. Another may be let in by another rule, such as being the author. */
async function checkLetIn(
  { backend, operation }: Checklist,
  send: (plan: Plan) => Promise<Exchange>,
  row: Row | undefined,
): Promise<Finding | undefined> {
  const isLetIn = (user: User, at: Row | undefined): boolean => admits(backend, operation, at, user) === true
  // The run has not looked at another user's records, so it makes only those that a marked text tells apart.
  const isMarked = backend.ledger.live(operation.model).some(({ first }) => backend.values.marksIn(first).length)
  if (!isMarked && (row || operation.effect === 'create')) return undefined
  const user = await backend.users.other(operation, (one) => isLetIn(one, row && { ...row, user: one }))
  if (!user) return undefined
  const isTheirs = !row || (!row.isRemoved && isLetIn(user, row))
  const subject = isTheirs ? row : await backend.supply.make(row.origin, { user }).catch(() => undefined)
  const exchange = isTheirs || subject ? await send({ user, ...(subject && { subject }) }) : undefined
  // That user may be gone before the clean-up.
  if (subject && !isTheirs && !subject.isRemoved) await remove(backend, subject)
  if (exchange?.actual.status !== 403) return exchange && succeeded(exchange.actual) ? { exchange } : undefined
  return { exchange, differences: differs(['status'], 'a success, as "allow" admits the user', 403) }
}

/** A description does not say who gets its 403. If another user does get it, it must be the one that is described. */
async function checkStranger(
  { backend, operation, run }: Checklist,
  send: (plan: Plan) => Promise<Exchange>,
): Promise<Finding | undefined> {
  const user = await backend.users.other(operation, () => true)
  const exchange = user && (await send({ user }))
  if (exchange?.actual.status === 403) return { exchange, differences: compareFailure(exchange, 'forbidden') }
  if (exchange && succeeded(exchange.actual) && !(await backend.client.isOwnServer()))
    run.warnings.add(
      operation,
      'status',
      "The description has a 403 here, and another user could change the run's record.",
    )
  return undefined
}

/** For a `where` that finds only the user's own records. */
async function checkUnseen(
  list: Checklist,
  send: (plan: Plan) => Promise<Exchange>,
  row: Row,
): Promise<Finding | undefined> {
  const { backend, operation } = list
  const isStranger = (user: User): boolean =>
    meets(fixedConditionsOf(operation), ...factsOf(backend, operation, row, user)) === false
  if (!row.user || isStranger(row.user) || !isStranger({ ...NOBODY })) return undefined
  const user = await backend.users.other(operation, isStranger)
  if (!user) return { skipped: 'The run knows no second user. Write one in the records of the users.' }
  if (!operation.lists) {
    const exchange = await send({ user })
    return { exchange, differences: compareFailure(exchange, 'missing') }
  }
  const isIt = isRecordOf(row)
  const { pages, records } = await new Pages(backend, operation, { user, within: row.above }).scan(isIt)
  return {
    exchange: pages.at(-1)?.exchange,
    differences: records.some(isIt) ? differs(['body'], "no record of another user's", row.fields) : [],
  }
}

/** `send` repeats the operation's request, on `row` if it acts on a record. */
export async function checkAccess(list: Checklist, send: (plan: Plan) => Promise<Exchange>, row?: Row): Promise<void> {
  const { backend, operation } = list
  const { agreement } = operation
  // Without its token, a change of "me" could land on whomever the backend falls back to.
  const isConfined =
    operation.effect === 'read' ||
    (operation.effect === 'create' && !operation.changes) ||
    (row?.isOwn && operation.reach === 'keys')
  if (!isConfined) return
  // Where no users are known, what looks like a create may be the sign-in, which needs no token.
  const canTell = agreement.auth || (operation.effect !== 'create' && backend.users.isGiven(operation))
  const isGuarded =
    canTell &&
    asksForToken(agreement) &&
    operation.gets(401) &&
    (await list.extra('no token', 1, () => checkNoToken(list, send)))
  if (isGuarded && operation.effect === 'read') await list.extra('wrong token', 1, () => checkWrongToken(list, send))
  if (!agreement.auth) return
  if (hasAllow(operation) && operation.gets(403) && !row?.isRemoved)
    await list.extra('user left out', 2, () => checkLeftOut(list, send, row))
  const mayRefuse = !hasAllow(operation) && agreement.imported && declared(agreement, 'forbidden').length > 0
  if (mayRefuse && operation.gets(403) && operation.changes && !row?.isRemoved)
    await list.extra('other user', 2, () => checkStranger(list, send))
  const mine = row ?? (operation.lists ? backend.ledger.live(operation.model)[0] : undefined)
  if (mine?.isOwn && !mine.isRemoved && !agreement.imported)
    await list.extra('other user', 2, () => checkUnseen(list, send, mine))
  if (hasAllow(operation) && (!row || row.isOwn) && list.run.affords(5))
    await list.check('user let in', () => checkLetIn(list, send, row))
}
