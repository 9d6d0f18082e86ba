/** The real backend as one run knows it. Every request of the run goes through `perform`. */
import { streamKind } from '../../catalogue/messages.ts'
import { stack } from '../../catalogue/overlay.ts'
import { type Fields, listOf, lowerKeys, own } from '../../values/json.ts'
import { placeholdersIn } from '../../values/template/search.ts'
import type { Api } from '../api/api.ts'
import { type Body, bodyOf } from '../api/body.ts'
import type { Operation } from '../api/operation.ts'
import { withPlace } from '../api/places.ts'
import type { Prepared } from '../types.ts'
import { addressOf, allowIt, notOwn } from './address.ts'
import { type Client, hasCredentials, NOBODY, NoAnswer, Skip, succeeded, type User } from './client.ts'
import { draftOf, storedIn } from './draft.ts'
import type { Exchange, Plan, Requester } from './exchange.ts'
import { Ledger, type Row } from './ledger.ts'
import { Ownership } from './ownership.ts'
import { Supply } from './supply.ts'
import { Users } from './users.ts'
import { Values } from './values.ts'

export class Backend implements Requester {
  readonly api: Api
  readonly client: Client
  readonly chosen: Set<Operation>
  readonly ledger: Ledger = new Ledger()
  readonly values: Values
  readonly supply: Supply = new Supply(this)
  readonly users: Users = new Users(this, this.supply)
  readonly ownership: Ownership = new Ownership(this)
  readonly sources: Map<string, string> = new Map()
  /** The removals that answer with a success and leave the record. */
  readonly falseRemovals: Set<Operation> = new Set()
  /** The clean-up still sends when the run has been told to stop. */
  isCleaning = false
  readonly #bodies = new Map<Operation, Body>()
  readonly #turns = new Map<unknown, number>()

  constructor(api: Api, client: Client, chosen: Set<Operation>) {
    this.api = api
    this.client = client
    this.chosen = chosen
    this.values = new Values(client.options.seed)
  }

  mayWrite({ id }: Operation): boolean {
    return listOf(this.client.options.write).some((one) => one === 'all' || one === id)
  }

  /** Whether the run makes up the operation's body, and so can send others. A person's own is sent only as it is. */
  async isFreeToVary(operation: Operation): Promise<boolean> {
    return !operation.isPlain && (await this.client.prepare(operation)).body === undefined
  }

  bodyOf(operation: Operation): Body {
    const body = this.#bodies.get(operation) ?? (operation.isPlain ? { fields: [] } : bodyOf(operation, this.api))
    this.#bodies.set(operation, body)
    return body
  }

  nextTurn(operation: Operation): number {
    const turn = this.#turns.get(operation) ?? 0
    this.#turns.set(operation, turn + 1)
    return turn
  }

  /** Gives the user who sends a request. Throws a `Skip` for a write that nothing confines to the run's own records. */
  async #sender(operation: Operation, plan: Plan, prepared: Prepared): Promise<User | undefined> {
    const { auth, imported, failures, request } = operation.agreement
    const isAnonymous =
      auth?.need === 'none' || (plan.scenario !== undefined && plan.scenario === failures?.unauthorized)
    const usual = plan.user ?? (isAnonymous ? undefined : this.users.main(operation))
    // A hook may give the same values to every check, so only those that this request uses count as consent.
    const used = placeholdersIn([request.query, request.body]).some(
      ({ names }) => own(prepared.values, names[0] as string) !== undefined,
    )
    const isPrepared = used || prepared.body !== undefined
    if (this.mayWrite(operation)) return usual
    if (operation.effect === 'other' && imported && prepared.body === undefined)
      throw new Skip(`No person wrote this request, and nothing says what it changes. ${allowIt(operation)}`)
    if (operation.effect === 'sign-out' && !prepared.headers && this.users.isGiven(operation))
      throw new Skip(`It would end the session of the token that the run was given. ${allowIt(operation)}`)
    if (!operation.changes || operation.reach === 'keys') return usual
    if (operation.reach === 'user' && !(isPrepared && prepared.headers)) return this.users.own(operation, plan.user)
    if (operation.reach === 'any' && !isPrepared) throw notOwn(operation)
    return usual
  }

  async perform(operation: Operation, plan: Plan = {}): Promise<Exchange> {
    const { client } = this
    const { agreement } = operation
    this.#checkStop()
    const prepared = await client.prepare(operation, plan.scenario)
    const user = await this.#sender(operation, plan, prepared)
    const hasToken =
      agreement.auth && hasCredentials(agreement.auth, { ...client.given, ...lowerKeys(prepared.headers) })
    const needsUser = agreement.auth?.need === 'required' && !agreement.auth.lenient && !agreement.imported
    if (needsUser && !user && !hasToken && !this.users.main(operation)) throw this.users.nobody(operation)
    const address = await addressOf(this, operation, plan, prepared)
    if (operation.effect === 'create') await this.ownership.lookAround(operation, address)
    const draft = await draftOf(this, operation, address, plan, prepared)
    const parts = (plan.places ?? []).reduce((all, [place, value]) => withPlace(all, place, value), draft.parts)
    const request = client.request(operation, parts, prepared, user)
    const sent = { operation, plan, address, draft, user, request }
    const isAllowed =
      this.mayWrite(operation) || [...draft.sent.keys()].some(({ name }) => own(prepared.values, name) !== undefined)
    if (operation.effect === 'create' && !isAllowed) await this.ownership.guard(sent)
    const stream = agreement.request.socket
      ? 'websocket'
      : await (plan.streamOf?.(request) ?? streamKind(agreement.response, stack([])))
    this.#checkStop()
    const actual = await client.send(operation, request, stream).catch(async (error) => {
      if (operation.effect === 'create' && error instanceof NoAnswer)
        await this.ownership.afterFailure(sent, error.message)
      throw error
    })
    const exchange = { ...sent, actual }
    if (!plan.streamOf) actual.stream?.close()
    await this.#note(exchange)
    return exchange
  }

  #checkStop(): void {
    if (this.client.options.signal?.aborted && !this.isCleaning) throw new Skip('The run was stopped.')
  }

  async #note(exchange: Exchange): Promise<void> {
    const { operation, address, actual, draft } = exchange
    const { model, layout } = operation
    for (const row of operation.changes && succeeded(actual) ? address.rows.slice(0, 1) : []) row.isChanged = true
    if (operation.effect === 'change' && !operation.isOnItem && succeeded(actual))
      await this.ownership.afterCommand(exchange)
    if (!model) return
    if (operation.effect === 'create') {
      if (actual.status < 400) Object.assign(exchange, await this.ownership.afterCreate(exchange))
      else if (actual.status >= 500) await this.ownership.afterFailure(exchange)
      this.users.noteSignUp(exchange)
    }
    if (!succeeded(actual)) return
    if (operation.effect === 'sign-in') await this.users.noteSignIn(exchange)
    const subject = address.subject ?? this.users.rowOf(exchange.user, operation)
    const shown = (): Fields => (layout.isList ? {} : layout.recordIn(actual, model.key))
    if (operation.lists) this.ledger.see(model, layout.recordsIn(actual) ?? [])
    else if (operation.effect === 'read' && !subject) this.ledger.see(model, [shown()])
    else if (operation.removes && subject?.model === model) this.ledger.remove(subject)
    else if (operation.updates && subject?.model === model)
      subject.fields = { ...subject.fields, ...storedIn(draft), ...shown() }
  }

  readerOf(row: Row): Operation | undefined {
    const fits = (one: Operation): boolean =>
      one.readsOne && one.isOnItem && (!row.isOwn || this.api.reaches(one, row.origin))
    const readers = this.api.on(row.model).filter(fits)
    return readers.find(({ slot }) => slot === `${row.origin.slot}/:`) ?? readers[0]
  }

  async read(row: Row, plan: Plan = {}): Promise<Exchange | undefined> {
    const reader = this.readerOf(row)
    const user = row.user === NOBODY ? undefined : row.user
    return reader && this.attempt(reader, { subject: row, user, ...plan })
  }

  attempt(operation: Operation, plan?: Plan): Promise<Exchange | undefined> {
    return this.perform(operation, plan).catch(() => undefined)
  }
}
