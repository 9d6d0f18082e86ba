/** Writes the body of one request. */
import { isSecretName } from '../../credentials/names.ts'
import { withValue } from '../../examples/inputs.ts'
import { type FieldPath, type Fields, isFields, own } from '../../values/json.ts'
import { type BodyField, startsWith } from '../api/body.ts'
import { isIdName, squashed } from '../api/names.ts'
import type { Operation } from '../api/operation.ts'
import { valueAt } from '../api/places.ts'
import type { Prepared } from '../types.ts'
import { Skip } from './client.ts'
import type { Address, Choice, Draft } from './exchange.ts'
import { ancestorsOf, type Row } from './ledger.ts'
import type { Supplied } from './supply.ts'

/** What a draft says of the record, by the record's own names. */
export function storedIn({ sent }: Draft): Fields {
  let fields: unknown = {}
  for (const [{ stored }, value] of sent) if (stored) fields = withValue(fields, stored, value)
  return fields as Fields
}

const isUnique = ({ stored = [], name }: BodyField, { model }: Operation): boolean =>
  stored.length === 1 &&
  (name === model?.key || !!model?.definition.unique.some((key) => key.length === 1 && key[0] === stored[0]))

/** Another value here would sign a user out, or move the record to another path. */
export function isIdentity(field: BodyField, operation: Operation): boolean {
  const { name, stored = [] } = field
  const isInPath = operation.keys.some((key) => key.field === stored[0] || squashed(key.name) === squashed(name))
  return (
    isUnique(field, operation) ||
    isInPath ||
    isSecretName(name) ||
    /^(id|slug|username|login(name)?|email)$/.test(squashed(name))
  )
}

/** Whether a field is required, in an object that is optional. */
const isNeededInside = ({ optionalAt, path }: BodyField): boolean => !!optionalAt && optionalAt.length < path.length

class Drafter {
  readonly referred: Row[] = []
  readonly #backend: Supplied
  readonly #operation: Operation
  readonly #address: Address
  readonly #within: Row[]
  readonly #turn: number

  constructor(backend: Supplied, operation: Operation, address: Address, within: Row[]) {
    this.#backend = backend
    this.#operation = operation
    this.#address = address
    this.#within = within
    this.#turn = backend.nextTurn(operation)
  }

  async #reference({ target, repeats, schema, name, optionalAt }: BodyField): Promise<unknown> {
    const [{ supply }, operation] = [this.#backend, this.#operation]
    if (!target) return undefined
    const { rows, subject } = this.#address
    const near = [
      ...this.#within,
      ...(this.referred.at(-1) && repeats ? this.referred.slice(-1) : []),
      ...rows,
      ...rows.flatMap(ancestorsOf),
    ]
    try {
      // A team that is made with players takes them from the team that they are in.
      const isClaim =
        schema.type === 'array' && target.relations.some((back) => back.target === operation.model && !back.many)
      const isCommand = ((operation.changes && !operation.updates) || isClaim) && !this.#backend.mayWrite(operation)
      const row =
        near.find((one) => one.model === target && one !== subject && (one.isOwn || !isCommand)) ??
        (await supply.parent(target, operation)) ??
        (isCommand
          ? undefined
          : await supply.found(target, undefined, operation.effect === 'create' ? operation.model : undefined))
      const key =
        row === subject
          ? undefined
          : repeats
            ? own(row?.fields, repeats)
            : (own(row?.fields, target.key) ?? row?.located)
      if (!row || key === undefined)
        throw new Skip(`It needs a value that the run cannot find. There is no record of ${target.name} for "${name}".`)
      if (!this.referred.includes(row)) this.referred.push(row)
      if (repeats) return key
      const type = (schema.type === 'array' ? schema.at(0) : schema).type
      const value = type === 'string' && this.#operation.agreement.request.schema ? String(key) : key
      return schema.type === 'array' ? [value] : value
    } catch (error) {
      if (!(error instanceof Skip)) throw error
      if (optionalAt) return undefined
      if (schema.type === 'array' && !schema.keyword('minItems')) return []
      if (schema.alternatives.some(({ nullable }) => nullable)) return null
      throw error
    }
  }

  /** Undefined leaves the field out. */
  async valueOf(field: BodyField): Promise<unknown> {
    const [{ values }, operation, { subject }] = [this.#backend, this.#operation, this.#address]
    const { name, optionalAt, schema, stored } = field
    if (field.isHolder) return schema.type === 'array' ? [] : {}
    if (field.target) return this.#reference(field)
    const present = stored && valueAt(subject?.fields, stored)
    const isUpdate = operation.effect === 'change' && !!subject
    if (isUpdate && isIdentity(field, operation)) {
      if (optionalAt && !isNeededInside(field) && operation.method !== 'PUT') return undefined
      if (present != null || optionalAt) return present ?? undefined
    }
    const isList = schema.type === 'array' && schema.at(0).type === 'integer'
    if ((isIdName(name) || isList) && field.generator === undefined && operation.agreement.imported) {
      const isOnlyKey = String(stored) === operation.model?.key && !operation.layout.record?.type
      if (optionalAt && !isOnlyKey) return undefined
      if (operation.effect !== 'create' && !this.#backend.mayWrite(operation))
        throw new Skip(
          `It needs a value that the run cannot find. There is no record for "${name}". Give it in the setup hook.`,
        )
    }
    if (isUpdate && present != null) return values.other(field, present, this.#turn)
    if (schema.type === 'boolean' && field.example === undefined)
      return !!optionalAt !== (schema.keyword('default') === true)
    const isNaming =
      operation.effect === 'create' && this.#backend.api.pathFields(operation.model).includes(String(stored))
    return values.of(field, this.#turn, isUnique(field, operation) || isNaming)
  }
}

export async function draftOf(
  backend: Supplied,
  operation: Operation,
  address: Address,
  { optional = [], values = new Map(), within = [] }: Choice & { within?: Row[] },
  prepared: Prepared,
): Promise<Draft> {
  const { fields, fixed } = backend.bodyOf(operation)
  const drafter = new Drafter(backend, operation, address, within)
  const draft: Draft = { parts: address.parts, sent: new Map(), referred: drafter.referred }
  if (!fields.length || prepared.body !== undefined) return draft
  const wanted = [...optional, ...values.keys()]
  const { body: keys, values: bound } = address.parts
  const chosen = new Map<BodyField, unknown>()
  for (const field of fields) {
    const { path, optionalAt, placeholder, stored, isHolder } = field
    if (optionalAt && !wanted.some((one) => startsWith(one.path, optionalAt))) continue
    const given = isHolder
      ? undefined
      : (own(prepared.values, placeholder ?? String(stored?.at(-1) ?? field.name)) ?? valueAt(keys, path))
    const isKey = operation.keys.some((key) => key.place.part === 'params' && key.name === field.name)
    const value =
      values.has(field) && (given === undefined || operation.effect !== 'sign-in')
        ? values.get(field)
        : ((isKey ? undefined : given) ?? (await drafter.valueOf(field)))
    chosen.set(field, value)
  }
  // An optional object goes whole or not at all, unless the check is about one of its fields.
  const incomplete = [...chosen]
    .flatMap(([field, value]) => (value === undefined && isNeededInside(field) ? [field.optionalAt as FieldPath] : []))
    .filter((start) => ![...values.keys()].some(({ path }) => startsWith(path, start)))
  let body = fixed ?? {}
  const placeholders: Fields = {}
  for (const [field, value] of chosen) {
    const { path, optionalAt, placeholder, isHolder } = field
    if (incomplete.some((start) => startsWith(path, start))) continue
    const isThere =
      isHolder && typeof valueAt(body, path) === 'object' && Array.isArray(valueAt(body, path)) === Array.isArray(value)
    // An optional object comes into being with its first field.
    if (value === undefined || isThere || (isHolder && optionalAt)) continue
    body = withValue(body, path, value) as Fields
    if (placeholder) placeholders[placeholder] = value
    if (!isHolder) draft.sent.set(field, value)
  }
  for (const { place } of operation.keys.filter(({ place }) => place.part === 'body' && isFields(keys)))
    body = withValue(body, place.path, valueAt(keys, place.path)) as Fields
  return { ...draft, parts: { ...address.parts, body, values: { ...placeholders, ...bound } } }
}
