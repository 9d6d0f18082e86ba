/** Believable values for scalars and enums, by the rules that JSON Schemas have: the format, then the field's name. */
import {
  type GraphQLInputType,
  type GraphQLLeafType,
  getNullableType,
  isEnumType,
  isLeafType,
  isListType,
} from 'graphql'
import { believable, type ScalarType } from '../../believable/believable.ts'
import { type Field, firstRule, inTurn, wordsOf } from '../../believable/field.ts'
import { textByName } from '../../believable/texts.ts'
import { type Fields, isFields, listOf, own } from '../../json.ts'
import { UNKNOWN } from '../../template/scope.ts'
import { type Input, isRequired } from '../describe.ts'
import { roleOf } from '../model/record-types.ts'

type ScalarKind = [type: ScalarType | 'object', format?: string]

/** By the words of a scalar's name. */
const KINDS: [RegExp, ScalarKind][] = [
  [/^boolean$/, ['boolean']],
  [/date ?time|timestamp|instant/, ['string', 'date-time']],
  [/\bdate$/, ['string', 'date']],
  [/\btime$/, ['string', 'time']],
  [/\bduration$/, ['string', 'duration']],
  [/\b(url|uri)$/, ['string', 'uri']],
  [/\be ?mail/, ['string', 'email']],
  [/\b(uuid|guid)\b/, ['string', 'uuid']],
  [/json|^(map|object|any)$/, ['object']],
  [/\b(big|small)?int(eger|\d+)?$|\b(long|short)$/, ['integer']],
  [/\b(float\d*|double|numeric)$/, ['number']],
  [/\b(decimal|money)$/, ['string', 'decimal']],
]

export const kindOfScalar = (type: GraphQLLeafType): ScalarKind | undefined =>
  isEnumType(type) ? undefined : firstRule(KINDS, wordsOf(type.name))

export function leafValue(type: GraphQLLeafType, field: Field): unknown {
  if (isEnumType(type)) {
    const current = type.getValues().filter(({ deprecationReason }) => deprecationReason == null)
    return inTurn(current.length ? current : type.getValues(), field.now ? { ...field, turn: 0 } : field)?.name
  }
  const [kind, format] = kindOfScalar(type) ?? []
  if (kind) return kind === 'object' ? {} : believable(kind, { ...field, format })
  return textByName(field) ?? textByName({ ...field, name: type.name }) ?? believable('string', field)
}

function inputValue(written: GraphQLInputType, given: unknown, field: Field): unknown {
  const type = getNullableType(written)
  const isOpen = given === undefined || given === UNKNOWN
  if (!isOpen && (given === null || isLeafType(type))) return given
  if (isListType(type))
    return (isOpen ? [given] : listOf(given)).map((item, turn) => inputValue(type.ofType, item, { ...field, turn }))
  if (isLeafType(type)) {
    if (type.name === 'ID') return '1'
    return type.name === 'Int' && roleOf(field.name) ? 1 : leafValue(type, field)
  }
  if (!isOpen && !isFields(given)) return given
  const inputs = Object.values(type.getFields())
  const fields = isFields(given) ? given : type.isOneOf && inputs[0] ? { [inputs[0].name]: UNKNOWN } : {}
  return exampleInputs(inputs, fields, type.name.replace(/Input$/, ''), field.seed)
}

/** `given`, with a value for each variable or input field that is required, and in place of each `UNKNOWN`. */
export function exampleInputs(inputs: readonly Input[], given: Fields, owner: string, seed: string): Fields {
  const made = inputs
    .filter((input) => isRequired(input) || own(given, input.name) !== undefined)
    .map(({ name, type }) => [name, inputValue(type, own(given, name), { name, owner, seed, turn: 0, isSent: true })])
  return { ...given, ...Object.fromEntries(made) }
}
