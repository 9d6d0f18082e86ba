/** Which field of a record is its value in a path. A description seldom says so. */
import { type Fields, isFields, isInteger, isNumber, isText, own, tryJson } from '../../values/json.ts'
import type { Key } from '../api/keys.ts'
import { isIdName, nounOf, squashed } from '../api/names.ts'
import type { Operation } from '../api/operation.ts'
import type { Row } from './ledger.ts'
import { fits } from './values.ts'

export interface Candidate {
  /** The field's name, or `location` for the create's header. */
  source: string
  value: unknown
  /** The contract says so, or the names leave no doubt. */
  isCertain: boolean
  /** No other record has that value there. */
  isUnique: boolean
}

const IDS = ['id', 'uuid', '_id', 'pk', 'uid']
const HANDLES = ['slug', 'username', 'login', 'key', 'name', 'code', 'sha', 'path']

const isScalar = (value: unknown): boolean => isNumber(value) || (isText(value) && value !== '')

/** As a UUID. Whichever field a backend compares such an id with, it can only find the record that has it as its id. */
export const isRandomId = (value: unknown): boolean => isText(value) && /^(?=.*[a-f])[\da-f-]{24,}$/i.test(value)

/** An embedded record stands for its own handle, as a repository's `owner` does for the user's name. */
function scalarOf(value: unknown, names: string[]): unknown {
  return isFields(value) ? names.map((name) => own(value, name)).find(isScalar) : value
}

function sourcesOf({ name, field, isPart, isInteger }: Key, fields: Fields, primary: string): [string, boolean][] {
  const present = Object.keys(fields)
  const named = present.filter((one) => squashed(one) === squashed(name))
  const akin = present.filter((one) => nounOf(name) && nounOf(one) === nounOf(name) && isIdName(one) === isIdName(name))
  const sure = (names: string[]): [string, boolean][] => names.map((one) => [one, true])
  const guessed = (names: string[]): [string, boolean][] => names.map((one) => [one, false])
  if (isPart) return [...sure(named), ...guessed(akin)]
  if (isIdName(name)) {
    const others = present.filter((one) => isIdName(one) && !nounOf(one))
    return [...sure([field ?? primary, primary, ...named, 'location']), ...guessed([...IDS, ...others])]
  }
  const usual = isInteger ? ['number', 'index', 'iid'] : HANDLES
  const inferred = field && (field !== primary || isRandomId(own(fields, field))) ? [field] : []
  return [...sure(named), ...guessed([...akin, ...inferred, ...usual, primary, ...IDS, 'location'])]
}

/** The values by which the key may name the record, the likeliest first. */
export function candidatesOf(row: Row, key: Key, operation: Operation): Candidate[] {
  const fields: Fields = { ...row.fields, location: row.located }
  const stated: [string, boolean][] = key.field && !operation.agreement.imported ? [[key.field, true]] : []
  const names = key.isInteger || isIdName(key.name) ? IDS : [...HANDLES, ...IDS]
  const { key: primary, definition } = row.model
  const unique = [primary, 'location', ...IDS, ...definition.unique.flatMap((one) => (one.length === 1 ? one : []))]
  // That two paths of a description share their ids is only inferred.
  const isOwnSpace =
    !operation.agreement.imported || key.slot.startsWith(`${row.origin.slot}/`) || key.place.part !== 'params'
  const asked = operation.parameter(key.name)
  const isAsked = (value: unknown): boolean =>
    !asked || [value, String(value), tryJson(String(value))].some((one) => fits({ schema: asked }, one))
  const all = [...stated, ...sourcesOf(key, row.fields, primary)].flatMap(([source, isCertain]) => {
    const value = scalarOf(own(fields, source), names)
    const suits = isScalar(value) && (!key.isInteger || isInteger(value) || /^\d+$/.test(String(value)))
    return suits && isAsked(value)
      ? [{ source, value, isCertain, isUnique: isOwnSpace && unique.includes(source) }]
      : []
  })
  return all.filter(({ value }, at) => all.findIndex((one) => String(one.value) === String(value)) === at)
}
