/** Decides whether the record that a create answers with is the run's own. Only those may be changed and removed. */
import { percentDecoded } from '../../contract/path.ts'
import { headerOf } from '../../http/exchange.ts'
import type { Model } from '../../records/model/model.ts'
import { type Fields, isFields, isText, own, show } from '../../values/json.ts'
import { isIdName } from '../api/names.ts'
import type { Operation } from '../api/operation.ts'
import type { Leftover } from '../types.ts'
import { candidatesOf } from './candidates.ts'
import { addsToCart, cartLines } from './cart.ts'
import { succeeded } from './client.ts'
import { isOnlyLink, requireRoom } from './collisions.ts'
import { storedIn } from './draft.ts'
import type { Address, Exchange, Requester, Sent } from './exchange.ts'
import { identityOf, isRecordOf, isSameRecord, type Row, withoutKin } from './ledger.ts'
import { Pages } from './pages.ts'

type Verdict = Pick<Exchange, 'row' | 'doubt' | 'readBack'>

const MOST_GUESSES = 3

/** A GraphQL result has the new record somewhere below the name of its field. */
function firstWithId(value: unknown): Fields | undefined {
  if (!isFields(value)) return undefined
  return 'id' in value ? value : Object.values(value).map(firstWithId).find(Boolean)
}

export class Ownership {
  /** Creates that may have made a record which the run cannot name. */
  readonly unknown: Leftover[] = []
  readonly #backend: Requester
  /** For each create and the parents in its path, whether the run saw the whole list before it. */
  readonly #listed = new Map<string, boolean>()
  /** For a create that was sent twice with one body, whether it answered with one record. */
  readonly #merges = new Map<Operation, boolean>()

  constructor(backend: Requester) {
    this.#backend = backend
  }

  /** The list in which a create's records show. */
  listOf(create: Operation): Operation | undefined {
    const lists = this.#backend.api.lists(create.model).filter(({ needsQuery }) => !needsQuery)
    return lists.find(({ slot }) => slot === create.slot) ?? lists.find(({ keys }) => keys.length === 0)
  }

  #pages({ operation, address, user }: Pick<Sent, 'operation' | 'address' | 'user'>): Pages | undefined {
    const list = this.listOf(operation)
    return list && new Pages(this.#backend, list, { within: address.rows, user })
  }

  #place = (create: Operation, { slots }: Address): string => `${create.id} ${[...slots.values()].join('/')}`

  /** Before a create: notes which records exist, since a backend may answer a create with one of those. */
  async lookAround(operation: Operation, address: Address): Promise<void> {
    const place = this.#place(operation, address)
    if (this.#listed.has(place)) return
    const scanned = await this.#pages({ operation, address })
      ?.scan()
      .catch(() => undefined)
    const lines = !scanned && addsToCart(operation) ? await cartLines(this.#backend, {}) : undefined
    if (lines && operation.model) this.#backend.ledger.see(operation.model, lines)
    this.#listed.set(place, !!scanned?.isWhole)
  }

  #isListedWhole = ({ operation, address }: Sent): boolean => !!this.#listed.get(this.#place(operation, address))

  /** Throws a `Skip` where the create could change a record of the backend's. */
  async guard(sent: Sent): Promise<void> {
    if (sent.operation.model) await requireRoom(this.#backend, sent, this.#row(sent, {}), this.#isListedWhole(sent))
  }

  /** Whether a record has a marked text that the request sent. */
  shows(record: Fields, { request, operation }: Sent): boolean {
    const { values } = this.#backend
    const shown = values.marksIn(withoutKin(operation.model as Model, record))
    return values.marksIn(request.body?.value).some((mark) => shown.includes(mark))
  }

  async #findMarked(sent: Sent): Promise<Fields | undefined> {
    if (!this.#backend.values.marksIn(sent.request.body?.value).length) return undefined
    const isMarked = (record: Fields): boolean => this.shows(record, sent)
    return (
      await this.#pages(sent)
        ?.scan(isMarked)
        .catch(() => undefined)
    )?.records.find(isMarked)
  }

  #row({ operation, address, draft, user }: Sent, shown: Fields, located?: string): Row {
    const fields = { ...storedIn(draft), ...shown }
    const { rows: above, slots } = address
    const model = operation.model as Model
    return {
      model,
      fields,
      first: fields,
      origin: operation,
      isOwn: true,
      above,
      referred: draft.referred,
      slots,
      user,
      located,
    }
  }

  /** Reads the new record, and so learns which of its fields the path takes. */
  async #readBack(row: Row): Promise<Exchange | undefined> {
    const backend = this.#backend
    const reader = backend.readerOf(row)
    const key = reader?.keys.at(-1)
    if (!reader || !key) return undefined
    const candidates = backend.sources.has(key.slot)
      ? [undefined]
      : candidatesOf(row, key, reader).slice(0, MOST_GUESSES)
    let first: Exchange | undefined
    for (const candidate of candidates) {
      const read = await backend.read(row, { source: candidate?.source })
      const shown = read && succeeded(read.actual) ? reader.layout.recordIn(read.actual, row.model.key) : undefined
      first ??= read
      if (shown && (isSameRecord(row.model, row.fields, shown) ?? backend.values.marksIn(shown).length > 0)) {
        if (candidate) backend.sources.set(key.slot, candidate.source)
        backend.ledger.noteRead(row, key.slot, shown, backend.values)
        return read
      }
      if (candidate?.isCertain) break
    }
    return first
  }

  /** Whether the record has other texts where the request sent marked ones, and none of those anywhere. */
  #isAnothers(record: Fields, sent: Sent): boolean {
    const marked = Object.entries(storedIn(sent.draft)).filter(
      ([, value]) => this.#backend.values.marksIn(value).length,
    )
    return !this.shows(record, sent) && marked.some(([name]) => isText(own(record, name)) && record[name] !== '')
  }

  /** Whether the record is in a list that the run has seen whole without it. */
  async #hasJoinedList(row: Row, sent: Sent): Promise<boolean> {
    const isIt = isRecordOf(row)
    const pages = this.#isListedWhole(sent) ? this.#pages(sent) : undefined
    return !!(await pages?.scan(isIt).catch(() => undefined))?.records.some(isIt)
  }

  /** A create that answers the same request with another record, or refuses it, does not give out old ones. */
  async #mayBeOld(sent: Sent, shown: Fields): Promise<boolean> {
    const { operation, request } = sent
    const [{ client, ledger }, model] = [this.#backend, operation.model as Model]
    if (this.#isListedWhole(sent) || !isOnlyLink(this.#backend, sent) || this.#backend.mayWrite(operation)) return false
    if (identityOf(model, shown) === undefined) return false
    if (!this.#merges.has(operation)) {
      const actual = await client.send(operation, request).catch(() => undefined)
      const second = actual && succeeded(actual) ? operation.layout.recordIn(actual, model.key) : {}
      const isSame = isSameRecord(model, shown, second)
      if (isSame === false) ledger.made.push(this.#row(sent, second))
      this.#merges.set(operation, !actual || !!isSame)
    }
    return !!this.#merges.get(operation)
  }

  /** The answer has what was sent under the id of an old record. The run's own may then be in the list under another. */
  async #underOldId(sent: Sent, shown: Fields): Promise<Exchange | undefined> {
    const made = await this.#findMarked(sent)
    const seen = made && this.#backend.ledger.seenAs(sent.operation.model as Model, made)
    if (made && (!seen || this.shows(seen, sent))) this.#backend.ledger.made.push(this.#row(sent, made))
    return this.#backend.read({ ...this.#row(sent, shown), isOwn: false })
  }

  #unknown({ id, model }: Operation, name: string, doubt: string): string {
    this.unknown.push({ id, record: `perhaps ${model?.name} ${name}`, reason: doubt })
    return doubt
  }

  async afterCreate(exchange: Exchange): Promise<Verdict> {
    const { operation, actual, address } = exchange
    const [{ ledger }, model] = [this.#backend, operation.model as Model]
    const { graphql } = operation.agreement.request
    let shown = graphql ? (firstWithId(own(actual.body, 'data')) ?? {}) : operation.layout.recordIn(actual, model.key)
    if (graphql && !Object.keys(shown).length) return {}
    const segment = headerOf(actual, 'location')
      ?.replace(/[?#].*/, '')
      .split('/')
      .findLast(Boolean)
    const located = segment && !operation.slot.endsWith(`/${segment}`) ? percentDecoded(segment) : undefined
    const [only, second] = Object.keys(shown)
    if (only && !second && isIdName(only)) shown = { [model.key]: shown[only] }
    if (own(shown, model.key) == null && located && !model.isHidden(model.key))
      shown = { [model.key]: located, ...shown }
    if (identityOf(model, shown) === undefined) shown = { ...(await this.#findMarked(exchange)), ...shown }

    const twin = ledger.ownRow(model, shown)
    if (twin) return { row: twin }
    const name = show(identityOf(model, shown))
    const isBelowOwn = address.rows.some((row) => row.isOwn) && this.shows(shown, exchange)
    const seen = ledger.seenAs(model, shown)
    if (seen && !isBelowOwn && !this.shows(seen, exchange))
      return {
        doubt: `It answered with the record ${name}, which the backend had before.`,
        readBack: this.shows(shown, exchange) ? await this.#underOldId(exchange, shown) : undefined,
      }
    if (await this.#mayBeOld(exchange, shown))
      return {
        doubt: this.#unknown(operation, name, `The same request gives the record ${name} again, so it may be old.`),
      }
    const row = this.#row(exchange, shown, located)
    ledger.made.push(row)
    const readBack = await this.#readBack(row)
    const isRead = readBack && succeeded(readBack.actual) && !readBack.address.isUnsure
    const stored = isRead ? readBack.operation.layout.recordIn(readBack.actual, model.key) : shown
    if (!this.#isAnothers(stored, exchange) || (await this.#hasJoinedList(row, exchange))) {
      row.first = row.fields = { ...row.fields, ...stored }
      return { row, readBack }
    }
    ledger.made.pop()
    const doubt = `The record ${name} does not have what was sent, so it may be another's.`
    return { doubt: this.#unknown(operation, name, doubt), readBack }
  }

  /** A command may remove its record, or give it a name that it was sent. */
  async afterCommand({ operation, address, request }: Exchange): Promise<void> {
    const backend = this.#backend
    const [row] = address.rows
    const names = Object.values(request.body?.value ?? {}).filter(
      (value) => isText(value) && backend.values.marksIn(value).length,
    )
    if (!row?.isOwn || (operation.method !== 'DELETE' && !names.length)) return
    const read = await backend.read(row)
    const source = read && backend.sources.get(read.operation.keys.at(-1)?.slot ?? '')
    if (!read || !source || succeeded(read.actual)) return
    const { fields } = row
    for (const name of names) {
      row.fields = { ...fields, [source]: name }
      const again = await backend.read(row)
      if (again && succeeded(again.actual))
        return void (row.fields = { ...row.fields, ...again.operation.layout.recordIn(again.actual, row.model.key) })
    }
    row.fields = fields
    if (operation.method === 'DELETE' && [404, 410].includes(read.actual.status)) backend.ledger.remove(row)
  }

  /** A create that crashed, or that gave no answer for the reason in `silence`, may still have made its record. */
  async afterFailure(sent: Sent, silence?: string): Promise<void> {
    const { operation } = sent
    if (!operation.model || /ECONNREFUSED|ENOTFOUND|EAI_AGAIN/.test(silence ?? '')) return
    const found = await this.#findMarked(sent)
    if (found) this.#backend.ledger.made.push(this.#row(sent, found))
    else if (silence)
      this.unknown.push({ id: operation.id, record: `perhaps one of ${operation.model.name}`, reason: silence })
  }
}
