/** Signs the run in, and checks the operations with which it does. */
import type { Model } from '../../records/model/model.ts'
import type { Fields } from '../../values/json.ts'
import type { Operation } from '../api/operation.ts'
import type { Backend } from '../backend/backend.ts'
import { succeeded } from '../backend/client.ts'
import type { Exchange, Plan } from '../backend/exchange.ts'
import { isSameRecord } from '../backend/ledger.ts'
import { isPassword } from '../backend/values.ts'
import { judge } from './answer.ts'
import type { Checklist, Finding } from './checklist.ts'
import { compareFailure, declared } from './failures.ts'
import { compareWritten } from './kept.ts'

/** Whose name and password a sign-in is sent with. With no fields, it is the request's own example. */
export interface Account {
  fields?: Fields
  isOwn?: boolean
}

/** A description's example is sent as it stands, where other requests get a reserved address and a new password. */
function examplePlan(backend: Backend, signIn: Operation): Plan {
  const fields = backend.bodyOf(signIn).fields.filter(({ isHolder, example }) => !isHolder && example !== undefined)
  return signIn.agreement.imported ? { values: new Map(fields.map((field) => [field, field.example])) } : {}
}

/** Tries the sign-in's own example, and then the contract's users. Gives the account that the backend took. */
export async function signInAsWritten(
  backend: Backend,
  model: Model,
  makesMain: boolean,
): Promise<Account | undefined> {
  const { users, client } = backend
  const [signIn] = users.signIns(model)
  if (!signIn) return undefined
  const prepared = await client.prepare(signIn).catch(() => undefined)
  const hasExample =
    backend.bodyOf(signIn).fields.some((field) => isPassword(field) && field.example !== undefined) ||
    !!signIn.agreement.request.values
  const reader = users.readerOf(model)
  const given = reader && users.main(reader)
  if (given) await users.describe(model, given)
  const plan = hasExample ? examplePlan(backend, signIn) : {}
  const example = hasExample || prepared?.values || prepared?.body ? await backend.attempt(signIn, plan) : undefined
  const sent = Object.fromEntries([...(example?.draft.sent ?? [])].map(([{ name }, value]) => [name, value]))
  const byExample = example && users.sessionIn(example, sent)
  if (byExample && makesMain) users.makeMain(model, byExample)
  if (byExample) return plan.values ? { fields: sent } : {}
  // A sign-in may end that user's other sessions, so the one whose token the run was given comes last.
  const isGiven = ({ [model.key]: _, ...fields }: Fields): number =>
    Number(!!given && !!isSameRecord(model, fields, given.fields))
  for (const fields of users.written(model).toSorted((a, b) => isGiven(a) - isGiven(b))) {
    const user = await users.signIn(model, fields, false)
    if (user && makesMain) users.makeMain(model, user)
    if (user) return { fields }
  }
  return undefined
}

export async function signUp(backend: Backend, model: Model, makesMain: boolean): Promise<Account | undefined> {
  const { users, supply, ledger } = backend
  for (const create of users.signUps(model).filter((one) => supply.mayCreate(one))) {
    const row =
      ledger.live(model).find(({ origin }) => origin === create) ?? (await supply.make(create).catch(() => undefined))
    const user = row && (await users.sessionOf(row))
    if (user && makesMain) users.makeMain(model, user)
    if (row) row.isSignedIn = makesMain
    if (row) return { fields: row.fields, isOwn: true }
  }
  return undefined
}

/** A wrong password is tried only on a user of the run's own, since it may count against an account. */
async function checkWrongPassword(
  { backend, operation }: Checklist,
  account: Account,
  right: Exchange,
): Promise<Finding | undefined> {
  const { agreement } = operation
  const failures = (['missing', 'forbidden', 'unauthorized'] as const).filter(
    (name) => declared(agreement, name).length,
  )
  const own = account.isOwn ? account.fields : backend.ledger.live(operation.model)[0]?.fields
  const plan: Plan = own ? backend.users.planFor(operation, own) : {}
  const fields = [...right.draft.sent.keys()].filter(({ schema }) => schema.type === 'string')
  if (!fields.some(isPassword) || (!failures.length && !agreement.imported)) return undefined
  const values = new Map(plan.values)
  for (const field of fields) {
    const wrong = isPassword(field) ? `Zz9!${backend.values.mark}wrong` : undefined
    if (wrong || !own)
      values.set(
        field,
        wrong ?? (field.schema.choices ? right.draft.sent.get(field) : backend.values.of(field, 1, true)),
      )
  }
  const exchange = await backend.perform(operation, { ...plan, values })
  if (succeeded(exchange.actual) && (await backend.client.isOwnServer()))
    return { skipped: 'The backend is "entente serve", which asks for no credentials here.' }
  const named =
    agreement.failures?.missing && !agreement.inherited?.has(agreement.failures.missing)
      ? (['missing'] as const)
      : failures
  const verdicts = (agreement.imported ? [] : named).map((name) => compareFailure(exchange, name))
  if (agreement.imported)
    verdicts.push(
      compareFailure(exchange, 'unauthorized', [400, 403, 404, 422]),
      ...failures.map((name) => compareFailure(exchange, name)),
    )
  return { exchange, differences: verdicts.find(({ length }) => !length) ?? verdicts[0] }
}

/** The token of a sign-in is that of the user who signed in. */
async function checkSession({ backend, operation }: Checklist, signedIn: Exchange): Promise<Finding | undefined> {
  const { users } = backend
  const email = [...signedIn.draft.sent].find(([field, value]) => !isPassword(field) && /.@./.test(String(value)))?.[1]
  const [user, reader] = [users.sessionIn(signedIn, {}), users.readerOf(operation.model)]
  const read = email && user && reader?.layout.pathOf('email') ? await backend.attempt(reader, { user }) : undefined
  return read && { exchange: read, differences: compareWritten([[['email'], email, true]], read) }
}

export async function checkSignIn(list: Checklist, account: Account | undefined): Promise<void> {
  const { run, backend, operation } = list
  const { users } = backend
  const model = operation.model as Model
  let exchange: Exchange | undefined
  const passed = await list.check('answer', async () => {
    const fields = account ? account.fields : users.written(model)[0]
    const prepared = await backend.client.prepare(operation)
    const hasExample = !operation.agreement.imported && operation.agreement.request.values
    if (
      (!account && !fields && !hasExample && !prepared.values && !prepared.body) ||
      !users.signIns(model).includes(operation)
    )
      return {
        skipped:
          "It needs a user's name and password. Write a user in the store's records, or give them in the setup hook.",
      }
    exchange = await backend.perform(operation, fields ? users.planFor(operation, fields) : {})
    const finding = await judge(run, exchange)
    // Otherwise all that needs a user would be skipped, and the run green.
    const isRefused = finding.skipped && !account
    return isRefused
      ? { exchange, differences: [{ field: 'status', expected: 'a success', actual: String(exchange.actual.status) }] }
      : finding
  })
  const right = exchange
  if (passed && right) await list.extra('signed-in user', 1, () => checkSession(list, right))
  if (passed && right && account && (await backend.isFreeToVary(operation)))
    await list.extra('wrong password', 1, () => checkWrongPassword(list, account, right))
}
