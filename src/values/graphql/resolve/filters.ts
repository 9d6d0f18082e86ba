/** Reads the arguments of a list as conditions on its records and as their order, by the usual conventions. */
import { type GraphQLObjectType, getNamedType, isLeafType } from 'graphql'
import { wordsOf } from '../../believable/field.ts'
import { asText, type Fields, isFields, isNumber, isText, listOf, own } from '../../json.ts'
import { fieldsOf, roleOf, singular, storeOf } from '../model/record-types.ts'
import type { World } from './world.ts'

export interface Condition {
  /** The stored field. Undefined for a search of all texts. */
  name?: string
  /** A value that meets it, where the condition says one. */
  example?: unknown
  accepts(record: Fields): boolean
}

const lower = (value: unknown): string => asText(value).toLowerCase()
const isAmong = (value: unknown, wanted: unknown): boolean =>
  listOf(value).some((one) => listOf(wanted).some((other) => asText(one) === asText(other)))

export function compare(a: unknown, b: unknown): number {
  if (a == null || b == null) return Number(a == null) - Number(b == null)
  return isNumber(a) && isNumber(b) ? Number(a > b) - Number(a < b) : asText(a).localeCompare(asText(b), 'en')
}

type Operator = (value: unknown, operand: unknown) => boolean

/** By the words of Prisma's, Hasura's and Strapi's operators, among others. */
const OPERATORS: [RegExp, Operator][] = [
  [/^(eq|equals?|equal to|is|in|exact|has|has some|any)$/, isAmong],
  [/^(ne|neq|not|not equals?|not equal to|nin|not in)$/, (value, operand) => !isAmong(value, operand)],
  [
    /^i? ?(contains|like|includes|matches) ?(i|insensitive)?$/,
    (value, operand) => value != null && lower(value).includes(lower(operand).replaceAll('%', '')),
  ],
  [/^starts with$/, (value, operand) => lower(value).startsWith(lower(operand))],
  [/^ends with$/, (value, operand) => lower(value).endsWith(lower(operand))],
  [/^(gt|greater than|after)$/, (value, operand) => value != null && compare(value, operand) > 0],
  [/^(gte|min|from)$/, (value, operand) => value != null && compare(value, operand) >= 0],
  [/^(lt|less than|before)$/, (value, operand) => compare(value, operand) < 0],
  [/^(lte|max|to)$/, (value, operand) => compare(value, operand) <= 0],
  [/^(is )?null$/, (value, operand) => (value == null) === operand],
]

const operatorOf = (words: string): Operator | undefined => OPERATORS.find(([pattern]) => pattern.test(words))?.[1]

const SEARCH = /^(q|query|search( (term|text|query|string))?|term|keywords?|text|filter)$/
const ORDER = /^(order|sort|sorting|ordering)( (by|field|key))?$/
const DIRECTION = /^((order|sort) )?(direction|dir|order)$|^(reverse|desc|descending)$/

/** The stored fields by their words. A reference goes by its key's name and by its own. */
function namesOf(world: World, type: GraphQLObjectType): Map<string, { name: string; isKey?: boolean }> {
  const plain = fieldsOf(type).filter((field) => isLeafType(getNamedType(field.type)))
  const names = new Map(plain.map(({ name }) => [wordsOf(name), { name, isKey: name === world.keyName(type) }]))
  for (const { name, field, isInverse } of world.access.links(storeOf(type)))
    for (const one of isInverse ? [] : [field, name, singular(field)])
      names.set(wordsOf(one), { name: field, isKey: true })
  return names
}

/** An argument that names no field, or no known operator, is ignored. */
export function conditionsOf(world: World, type: GraphQLObjectType, args: Fields): Condition[] {
  const names = namesOf(world, type)
  const named = (words: string): ReturnType<typeof names.get> => names.get(words) ?? names.get(singular(words))
  const on = (
    { name, isKey }: { name: string; isKey?: boolean },
    operator: Operator | undefined,
    given: unknown,
  ): Condition[] => {
    if (given == null || given === '' || (Array.isArray(given) && !given.length)) return []
    if (isFields(given))
      return Object.entries(given).flatMap(([key, inner]) =>
        on({ name, isKey }, isKey && key === 'id' ? isAmong : operatorOf(wordsOf(key)), inner),
      )
    const operand = isKey && typeof given !== 'boolean' ? listOf(given).map((id) => world.keyOf(id)) : given
    const accepts = (record: Fields): boolean =>
      !!operator?.(world.access.read(storeOf(type), record, name) ?? own(record, name), operand)
    return operator ? [{ name, accepts, example: operator === isAmong ? listOf(operand)[0] : undefined }] : []
  }
  const read = (fields: Fields): Condition[] =>
    Object.entries(fields).flatMap(([key, value]): Condition[] => {
      const words = wordsOf(key)
      if (roleOf(key) || ORDER.test(words) || value == null) return []
      if (words === 'or')
        return [
          {
            accepts: (record) =>
              listOf(value)
                .filter(isFields)
                .some((one) => read(one).every(({ accepts }) => accepts(record))),
          },
        ]
      const field = named(words)
      if (field) return on(field, isAmong, value)
      if (words === 'not') return []
      if (listOf(value).every(isFields)) return listOf<Fields>(value as Fields).flatMap(read)
      if (SEARCH.test(words) && isText(value))
        return [
          {
            accepts: (record) =>
              Object.values(record).some(
                (one) => isText(one) && !one.startsWith('data:') && lower(one).includes(lower(value)),
              ),
          },
        ]
      const steps = words.split(' ')
      const splits = steps.flatMap((_, at) => [
        [steps.slice(0, at), steps.slice(at)],
        [steps.slice(at), steps.slice(0, at)],
      ])
      const [name = [], operator = []] =
        splits.find(([a = [], b = []]) => named(a.join(' ')) && operatorOf(b.join(' '))) ?? []
      const split = named(name.join(' '))
      return split ? on(split, operatorOf(operator.join(' ')), value) : []
    })
  return read(args)
}

/** Reads `title_DESC`, `"-title"`, `{ title: desc }` and `{ field: TITLE, direction: DESC }`. */
export function orderOf(
  world: World,
  type: GraphQLObjectType,
  args: Fields,
): ((a: Fields, b: Fields) => number) | undefined {
  const entries = Object.entries(args).map(([key, value]) => [wordsOf(key), value] as const)
  const given = entries
    .filter(([words, value]) => ORDER.test(words) && value != null)
    .flatMap(([, value]) => listOf(value))
  if (!given.length) return undefined
  const names = namesOf(world, type)
  const isDown = (value: unknown): boolean => value === true || /^-|(^|[\s_:,])desc/i.test(String(value))
  const isReversed = entries.some(
    ([words, value]) => DIRECTION.test(words) && (value === true || /^desc/i.test(String(value))),
  )
  const keyIn = (text: unknown, down: boolean): { name: string; sign: number }[] => {
    const field = names.get(wordsOf(String(text)).replace(/ (asc|desc)\w*( nulls \w+)?$/, ''))
    return field ? [{ name: field.name, sign: down || isReversed ? -1 : 1 }] : []
  }
  const keys = given.flatMap((one) => {
    if (!isFields(one)) return keyIn(one, isDown(one))
    const byKey = Object.entries(one).flatMap(([key, direction]) =>
      /^(asc|desc)/i.test(String(direction)) ? keyIn(key, isDown(direction)) : [],
    )
    return byKey.length ? byKey : Object.values(one).flatMap((value) => keyIn(value, Object.values(one).some(isDown)))
  })
  const read = (record: Fields, name: string): unknown => world.access.read(storeOf(type), record, name)
  return (a, b) => keys.reduce((order, { name, sign }) => order || sign * compare(read(a, name), read(b, name)), 0)
}
