/** Gives a request the ids of real records. A write gets only those that the run may change. */
import { own } from '../../values/json.ts'
import type { Key } from '../api/keys.ts'
import type { Operation } from '../api/operation.ts'
import { withPlace } from '../api/places.ts'
import type { Prepared } from '../types.ts'
import { type Candidate, candidatesOf, isRandomId } from './candidates.ts'
import { Skip, succeeded } from './client.ts'
import type { Address, Aim } from './exchange.ts'
import { ancestorsOf, type Row } from './ledger.ts'
import type { Supplied } from './supply.ts'

export const allowIt = ({ id }: Operation): string =>
  `Allow it with --write ${/^[\w.-]+$/.test(id) ? id : JSON.stringify(id)}.`

export const notOwn = (operation: Operation, why = ''): Skip =>
  new Skip(`It would change a record that this run has not made. ${why && `${why} `}${allowIt(operation)}`)

const givenFor = ({ name, place }: Key, { values, body }: Prepared): unknown =>
  own(values, place.placeholder ?? name) ?? (place.part === 'body' ? body : undefined)

function hasExample({ name, place }: Key, { agreement: { request, response } }: Operation): boolean {
  const parameter = request.parameters?.find((one) => one.name === name)
  const written = own({ ...response.values, ...request.values }, place.placeholder ?? name)
  const isOptional = new RegExp(`:${name.replace(/\W/g, '')}(\\([^)]*\\))?[?*]`).test(request.path.text)
  const described = parameter?.example ?? own(parameter?.schema, 'enum') ?? own(parameter?.schema, 'default')
  return (written ?? described) !== undefined || isOptional || (place.part !== 'params' && !place.placeholder)
}

class Addresser {
  readonly address: Address = { parts: { values: {} }, rows: [], slots: new Map(), isUnsure: false }
  readonly #backend: Supplied
  readonly #operation: Operation
  readonly #aim: Aim
  /** Whether each record that it names must be the run's own. */
  readonly #isGuarded: boolean

  constructor(backend: Supplied, operation: Operation, aim: Aim) {
    this.#backend = backend
    this.#operation = operation
    this.#aim = aim
    this.#isGuarded = operation.changes && !backend.mayWrite(operation)
    this.address.subject = aim.subject
  }

  /** The record that the request has chosen already, or the one above it. */
  #related(key: Key): Row | undefined {
    const { subject, rows } = this.address
    if (key.isPart) return rows.at(-1)
    const chosen = [...(subject && !rows.includes(subject) ? [subject] : []), ...(this.#aim.within ?? [])]
    const near = [...chosen, ...[...rows, ...chosen].flatMap(ancestorsOf)]
    return near.find((row) => row.model === key.model && !rows.includes(row))
  }

  async #fresh(key: Key, isSubject: boolean): Promise<Row | undefined> {
    const [{ supply }, operation] = [this.#backend, this.#operation]
    if (!key.model || operation.agreement.respond) return undefined
    if (operation.effect === 'read') return supply.toRead(key.model, key, this.#aim.found)
    try {
      const made = await (operation.effect === 'create'
        ? supply.parent(key.model, operation, key)
        : supply.own(key.model, key, isSubject ? 'spare' : 'first'))
      if (made || this.#isGuarded) return made
    } catch (error) {
      if (!(error instanceof Skip) || !this.#backend.mayWrite(operation)) throw error
    }
    return supply.found(key.model, key)
  }

  #put(key: Key, value: unknown, row?: Row): void {
    const { address } = this
    address.parts = withPlace(address.parts, key.place, value)
    address.slots.set(key.slot, value)
    if (row && !address.rows.includes(row)) address.rows.push(row)
    if (row?.model === this.#operation.model && this.#operation.effect !== 'create') address.subject ??= row
  }

  #valueOf(row: Row, key: Key): Candidate | undefined {
    const all = candidatesOf(row, key, this.#operation)
    const proven = this.#backend.sources.get(key.slot)
    const source = (row === this.#aim.subject && !key.isPart && this.#aim.source) || proven
    const known = all.find((one) => one.source === source)
    const found = known ?? all[0]
    const isMarked =
      this.#backend.values.marksIn(found?.value).length > 0 || (!!found?.isUnique && isRandomId(found.value))
    const isCertain = !!found?.isCertain || isMarked || (!!known && source === proven)
    return found && { ...found, isCertain, isUnique: found.isUnique || isMarked }
  }

  /** Whether a GET of the key's path gives the run's record, so that a write there acts on that one. */
  async #isReadAt(row: Row, { slot }: Key): Promise<boolean> {
    const { api, ledger, values } = this.#backend
    // A GET that is a command, such as `/groups/:id/remove/:member`, would need this same proof.
    const reader = api.operations.find(
      (one) => one.slot === slot && one.method === 'GET' && !one.changes && !one.layout.isList,
    )
    const read =
      reader && !row.readAt?.includes(slot)
        ? await this.#backend.attempt(reader, { subject: row, user: row.user })
        : undefined
    if (read && succeeded(read.actual))
      ledger.noteRead(row, slot, read.operation.layout.recordIn(read.actual, row.model.key), values)
    return !!row.readAt?.includes(slot)
  }

  #withoutRecord(key: Key): void {
    const operation = this.#operation
    if (this.#isGuarded) throw notOwn(operation)
    const isWritten = !operation.agreement.imported || operation.effect === 'read' || this.#backend.mayWrite(operation)
    if (!hasExample(key, operation) || !isWritten) {
      const remedy = operation.agreement.imported
        ? "Give it in the setup hook's values."
        : 'Give one in request.values.'
      throw new Skip(`It needs a value that the run cannot find. There is no example for "${key.name}". ${remedy}`)
    }
    this.address.isUnsure = true
  }

  async fill(key: Key): Promise<void> {
    const { address } = this
    const owner = address.rows.find(({ slots }) => slots.has(key.slot))
    if (owner)
      return this.#put(
        key,
        owner.slots.get(key.slot),
        owner.above.find((row) => row.model === key.model),
      )
    const row = this.#related(key) ?? (await this.#fresh(key, !address.rows.length))
    const found = row && this.#valueOf(row, key)
    if (!row || !found) return this.#withoutRecord(key)
    if (this.#isGuarded) {
      // Below a record of the run's own, a wrong guess of the field can only name another of its own.
      const isFenced =
        key.isPart ||
        row.above.some((one) => one.isOwn && this.#operation.keys.some(({ model }) => model === one.model))
      if (!row.isOwn) throw notOwn(this.#operation)
      if (!(found.isCertain && found.isUnique) && !isFenced && !(await this.#isReadAt(row, key)))
        throw notOwn(this.#operation, `Nothing shows that "${key.name}" names only the record of the run.`)
    }
    address.isUnsure ||= !found.isCertain
    this.#put(key, found.value, row)
  }
}

/** The search starts at the end of the path, since a record knows those above it. Throws a `Skip` where it has no value. */
export async function addressOf(
  backend: Supplied,
  operation: Operation,
  aim: Aim,
  prepared: Prepared,
): Promise<Address> {
  const addresser = new Addresser(backend, operation, aim)
  const { address } = addresser
  for (const key of operation.keys.toReversed()) {
    const given = givenFor(key, prepared)
    // The hook speaks of the agreement's own check. A record of the run is still found under its own key.
    const isOverruled = aim.subject && (aim.subject.model === key.model || aim.subject.slots.has(key.slot))
    const keepsExample =
      operation.isPlain && !operation.changes && !aim.found && !aim.subject && hasExample(key, operation)
    if (given !== undefined && !isOverruled) {
      if (key.place.part !== 'body' || prepared.body === undefined)
        address.parts = withPlace(address.parts, key.place, given)
      address.slots.set(key.slot, given)
    } else if (!keepsExample) await addresser.fill(key)
  }
  return address
}

/** Whether the setup hook has named the record that the operation acts on. */
export const isAimedByHook = ({ keys }: Operation, prepared: Prepared): boolean =>
  keys.slice(-1).some((key) => givenFor(key, prepared) !== undefined)
