/** The users as whom the run can ask: the one whose token it was given, the contract's own, and those that it has made. */
import { type AuthModel, credentialOf } from '../../contract/model.ts'
import { isSecretName } from '../../credentials/names.ts'
import type { Model } from '../../records/model/model.ts'
import { type Fields, isText, own } from '../../values/json.ts'
import { meets } from '../api/conditions.ts'
import { givesToken } from '../api/effect.ts'
import type { Operation } from '../api/operation.ts'
import { placeOf } from '../api/places.ts'
import { notOwn } from './address.ts'
import { hasCredentials, Skip, type User } from './client.ts'
import type { Exchange, Plan, Requester } from './exchange.ts'
import { isSameRecord, type Row } from './ledger.ts'
import type { Supply } from './supply.ts'
import { isPassword } from './values.ts'

/** More could lock an account. */
const MOST_TRIES = 3

export class Users {
  readonly #backend: Requester
  readonly #supply: Supply
  readonly #main = new Map<Model | undefined, User>()
  /** By a user's record, written or made, the session that the run has for it. */
  readonly #sessions = new Map<Fields | Row, User | undefined>()
  readonly #described = new Set<User>()

  constructor(backend: Requester, supply: Supply) {
    this.#supply = supply
    this.#backend = backend
  }

  modelOf({ agreement: { auth } }: Operation): Model | undefined {
    return auth?.store ? this.#backend.api.models.get(auth.store) : undefined
  }

  #auths(model: Model | undefined): AuthModel[] {
    const guarded = this.#backend.api.operations.filter((one) => this.modelOf(one) === model)
    return guarded.flatMap(({ agreement: { auth } }) => (auth && auth.need !== 'none' ? auth : []))
  }

  /** Whether the operation would be sent with credentials that the run was given. */
  isGiven({ agreement: { auth } }: Operation): boolean {
    const { given } = this.#backend.client
    return (!!auth && hasCredentials(auth, given)) || (!auth?.store && Object.keys(given).some(isSecretName))
  }

  /** The user as whom the run asks unless a check needs another. */
  main(operation: Operation): User | undefined {
    const model = this.modelOf(operation)
    if (!operation.agreement.auth) return undefined
    if (this.isGiven(operation) && !this.#main.has(model))
      this.#main.set(model, { headers: {}, fields: {}, isMain: true })
    return this.#main.get(model)
  }

  makeMain(model: Model, user: User): void {
    user.isMain = true
    this.#main.set(model, user)
  }

  nobody({ agreement: { auth } }: Operation): Skip {
    const [name, value] = auth ? credentialOf(auth, 'TOKEN') : ['Authorization', 'Bearer TOKEN']
    return new Skip(
      `It needs a signed-in user, and the run could sign nobody in. Give a token with --header "${name}: ${value}".`,
    )
  }

  signIns(model: Model): Operation[] {
    return this.#backend.api
      .on(model)
      .filter(({ effect }) => effect === 'sign-in')
      .filter((one) => !/refresh/i.test(one.slot))
  }

  /** The creates with which anybody can become a user. */
  signUps(model: Model): Operation[] {
    return this.#backend.api.creates(model).filter(({ agreement: { auth } }) => auth?.need !== 'required')
  }

  /** The contract's own users, first those that the most agreements let in. */
  written(model: Model): Fields[] {
    const reach = (user: Fields): number =>
      this.#auths(model).filter(({ allow }) => meets(allow, user, { user })).length
    return (model.definition.records ?? []).toSorted((a, b) => reach(b) - reach(a)).slice(0, MOST_TRIES)
  }

  /** The session that an answer starts. Undefined when it has neither a token nor a cookie. */
  sessionIn({ operation, actual }: Exchange, known: Fields): User | undefined {
    const model = operation.model as Model
    const token = operation.layout.token(actual)?.value
    const cookies = actual.headers.flatMap(([name, value]) =>
      name === 'set-cookie' ? (value.split(';', 1)[0] as string) : [],
    )
    const headers: Record<string, string> = cookies.length ? { cookie: cookies.join('; ') } : {}
    for (const auth of isText(token) ? this.#auths(model) : []) {
      const [name, value] = credentialOf(auth, token as string)
      if (auth.header || !cookies.length) headers[name] = value
    }
    if (actual.status >= 400 || !Object.keys(headers).length) return undefined
    for (const value of Object.values(headers)) this.#backend.client.secrets.add(value)
    return { headers, fields: { ...known, ...operation.layout.recordIn(actual, model.key) }, isMain: false }
  }

  /** What sends a user's name and password to a sign-in. */
  planFor(signIn: Operation, fields: Fields): Plan {
    const fieldOf = (name: unknown): unknown => own(fields, String(name))
    const password = fieldOf('password') ?? Object.entries(fields).find(([name]) => /pass/i.test(name))?.[1]
    const values = this.#backend.bodyOf(signIn).fields.flatMap((field) => {
      const isLogin = !field.optionalAt && /^(user_?name|login|identifier)$/i.test(field.name)
      const value =
        fieldOf(field.stored?.[0]) ??
        fieldOf(field.name) ??
        (isPassword(field) ? password : isLogin ? fieldOf('email') : undefined)
      return value === undefined || field.isHolder ? [] : [[field, value] as const]
    })
    const places = Object.entries([signIn.step?.where ?? {}].flat()[0] ?? {}).flatMap(
      ([name, written]): NonNullable<Plan['places']> => {
        const place = placeOf(written, signIn.agreement)
        return place && place.part !== 'body' && fieldOf(name) !== undefined ? [[place, fieldOf(name)]] : []
      },
    )
    return { values: new Map(values), places }
  }

  /** A record of the contract has the backend's password, perhaps, and surely not its id. */
  async signIn(model: Model, record: Fields | Row, isRow: boolean): Promise<User | undefined> {
    if (this.#sessions.has(record)) return this.#sessions.get(record)
    const [signIn] = this.signIns(model)
    const { [model.key]: _, ...written } = record as Fields
    const fields = isRow ? (record as Row).fields : written
    const exchange = signIn && (await this.#backend.attempt(signIn, this.planFor(signIn, fields)))
    const user = exchange && this.sessionIn(exchange, fields)
    this.#sessions.set(record, user)
    return user
  }

  /** Keeps the session that a sign-up has started. */
  noteSignUp(exchange: Exchange): void {
    const { operation, row } = exchange
    const user = row && givesToken(operation.agreement) ? this.sessionIn(exchange, row.fields) : undefined
    if (row && user) this.#sessions.set(row, user)
  }

  /** A backend may keep one session for each user, so a sign-in takes the place of that user's earlier one. */
  async noteSignIn(exchange: Exchange): Promise<void> {
    const { operation, draft } = exchange
    const [, name] =
      [...draft.sent].find(([field, value]) => isText(value) && /name|login|mail|ident/i.test(field.name)) ?? []
    const headers = name === undefined ? undefined : this.sessionIn(exchange, {})?.headers
    const reader = this.readerOf(operation.model)
    for (const user of new Set([...this.#main.values(), ...this.#sessions.values()])) {
      if (!headers || !user || !Object.values(user.fields).includes(name)) continue
      const isGiven = !Object.keys(user.headers).length
      if (!isGiven || (reader && (await this.#backend.attempt(reader, { user }))?.actual.status === 401))
        user.headers = headers
    }
  }

  sessionOf(row: Row): Promise<User | undefined> {
    return this.signIn(row.model, row, true)
  }

  /** After a sign-out, so that the clean-up can still ask as that user. */
  async renew(user: User | undefined): Promise<void> {
    const [record] = [...this.#sessions].find(([, one]) => user && one === user) ?? []
    const [model] = [...this.#main].find(([, one]) => one === user) ?? []
    if (!record || !model || !user) return
    this.#sessions.delete(record)
    user.headers = (await this.signIn(model, record, 'origin' in record))?.headers ?? user.headers
    this.#sessions.set(record, user)
  }

  /** The record that an operation on the signed-in user acts on, if that user is the run's own. */
  rowOf(user: User | undefined, operation: Operation): Row | undefined {
    return operation.isOnUser && user
      ? this.#backend.ledger.live(operation.model).find((row) => this.#sessions.get(row) === user)
      : undefined
  }

  /** The operation that reads the signed-in user. */
  readerOf(model: Model | undefined): Operation | undefined {
    const readsUser = (one: Operation): boolean =>
      one.effect === 'read' &&
      !one.keys.length &&
      this.modelOf(one) === model &&
      (one.step ? one.model === model && one.readsOne && one.isOnUser : one.layout.showsUser)
    return this.#backend.api.operations.find(readsUser)
  }

  /** Asks the backend once who a user is. False when it names another user than the run had in mind. */
  async describe(model: Model | undefined, user: User): Promise<boolean> {
    const reader = this.readerOf(model)
    if (!model || !reader || this.#described.has(user)) return true
    const exchange = await this.#backend.attempt(reader, { user })
    const shown = exchange && exchange.actual.status < 300 ? reader.layout.recordIn(exchange.actual, model.key) : {}
    if (isSameRecord(model, user.fields, shown) === false) return false
    this.#described.add(user)
    user.fields = { ...user.fields, ...shown }
    return true
  }

  /** A user whom the run has signed up, for an operation that changes whoever asks. Throws a `Skip` if there is none. */
  async own(operation: Operation, wanted?: User): Promise<User> {
    const [{ ledger }, supply] = [this.#backend, this.#supply]
    const model = this.modelOf(operation)
    const signUps = model ? this.signUps(model).filter((one) => supply.mayCreate(one)) : []
    const rows = ledger.live(model).filter(({ origin }) => signUps.includes(origin))
    const canSignIn = model && signUps[0] && (givesToken(signUps[0].agreement) || this.signIns(model).length > 0)
    const known = rows.find((row) => (wanted ? this.#sessions.get(row) === wanted : !row.isSignedIn))
    const row = known ?? (canSignIn && !wanted ? await supply.make(signUps[0] as Operation) : undefined)
    const user = row && (await this.sessionOf(row))
    if (user && (await this.describe(model, user))) return user
    throw notOwn(operation, 'It acts on the signed-in user, and the run has signed up none.')
  }

  /** The users beside the main one, as far as the run needs to sign them in to find one that suits. */
  async other(operation: Operation, suits: (user: User) => boolean): Promise<User | undefined> {
    const [{ ledger }, supply] = [this.#backend, this.#supply]
    const model = this.modelOf(operation)
    const main = this.main(operation)
    if (!model || !main) return undefined
    await this.describe(model, main)
    const isOther = async (user: User | undefined): Promise<boolean> =>
      !!user &&
      user !== main &&
      (await this.describe(model, user)) &&
      isSameRecord(model, user.fields, main.fields) !== true &&
      suits(user)
    for (const row of ledger.live(model).slice(0, MOST_TRIES))
      if (await isOther(await this.sessionOf(row))) return this.#sessions.get(row)
    for (const record of this.written(model).toReversed())
      if (await isOther(await this.signIn(model, record, false))) return this.#sessions.get(record)
    const [signUp] = this.signUps(model).filter((one) => supply.mayCreate(one))
    if (!signUp || ledger.live(model).some((row) => !row.isSignedIn)) return undefined
    const user = await supply.make(signUp).then(
      (row) => this.sessionOf(row),
      () => undefined,
    )
    return (await isOther(user)) ? user : undefined
  }
}
