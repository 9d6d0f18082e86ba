/** Compares the rules that two schemas have for one value of one type: its enum, its format and its bounds. */
import { canonical, type Fields, isFields, listOf, own, show } from '../values/json.ts'
import { library } from '../values/lazy.ts'
import { keywordOf, type Shape, suits } from '../values/schema/shape.ts'

/** `wider` allows values that were not allowed, `narrower` the reverse, and `other` both. */
export type Direction = 'wider' | 'narrower' | 'other'

export interface RuleChange {
  direction: Direction
  /** What follows the field's name in a sentence, such as `has a new value "void"`. */
  text: string
  /** The keyword that says it. */
  keyword: string
  /** The values of an enum that are gone. */
  lost?: unknown[]
}

const WIDER_FORMATS: Fields = { int32: 'int64', float: 'double', uri: 'uri-reference', email: 'idn-email' }

/** These formats rule out no value that a client in JavaScript could send. */
const IDLE_FORMATS: unknown[] = ['password', 'int64', 'double']

/** Each bound with its words, and 1 if a greater one allows more. */
const BOUNDS: [keyword: string, words: string, sign: 1 | -1][] = [
  ['minimum', 'minimum', -1],
  ['maximum', 'maximum', 1],
  ['minLength', 'least length', -1],
  ['maxLength', 'greatest length', 1],
  ['minItems', 'least number of items', -1],
  ['maxItems', 'greatest number of items', 1],
  ['minProperties', 'least number of fields', -1],
  ['maxProperties', 'greatest number of fields', 1],
]
const TYPE_OF_BOUND: Fields = { imum: 'number', Length: 'string', Items: 'array', Properties: 'object' }
/** Rules that are compared only as a whole. */
const OPAQUE = [
  'not',
  'if',
  'then',
  'else',
  'contains',
  'patternProperties',
  'propertyNames',
  'dependentRequired',
  'dependentSchemas',
]

interface Bound {
  value: number
  isOpen: boolean
}

function boundOf(shape: Shape, keyword: string, sign: 1 | -1): Bound {
  const exclusive = `exclusive${keyword.replace('m', 'M')}`
  const isInteger = shape.types.includes('integer') && !shape.types.includes('number')
  const bounds = shape.parts.flatMap((part) =>
    [keyword, exclusive].flatMap((key): Bound[] => {
      const [value, isOpen] = [part[key], key === exclusive]
      if (typeof value !== 'number') return []
      const whole = isOpen ? sign * (Math.ceil(sign * value) - 1) : sign * Math.floor(sign * value)
      return [isInteger ? { value: whole, isOpen: false } : { value, isOpen }]
    }),
  )
  const none = { value: sign < 0 && keyword !== 'minimum' ? 0 : sign * Infinity, isOpen: false }
  return [none, ...bounds].reduce((a, b) => (allowsMore(a, b, sign) ? b : a))
}

const allowsMore = (a: Bound, b: Bound, sign: number): boolean =>
  a.value === b.value ? b.isOpen && !a.isOpen : sign * a.value > sign * b.value

const showBound = ({ value, isOpen }: Bound): string =>
  Number.isFinite(value) ? `${value}${isOpen ? ' (exclusive)' : ''}` : 'none'

function compareBounds(before: Shape, after: Shape, type: string): RuleChange[] {
  return BOUNDS.flatMap(([keyword, words, sign]): RuleChange[] => {
    if (TYPE_OF_BOUND[keyword.slice(3)] !== type) return []
    const [old, now] = [boundOf(before, keyword, sign), boundOf(after, keyword, sign)]
    const direction = allowsMore(now, old, sign) ? 'wider' : allowsMore(old, now, sign) ? 'narrower' : undefined
    return direction
      ? [{ direction, keyword, text: `changes its ${words} from ${showBound(old)} to ${showBound(now)}` }]
      : []
  })
}

/** For a rule that a value has or has not. `includes` says whether the first allows all that the second does. */
function compareRule(
  keyword: string,
  words: string,
  before: Shape,
  after: Shape,
  includes: (a: unknown, b: unknown) => boolean = () => false,
): RuleChange[] {
  const [old, now] = [before, after].map((shape) => keywordOf(shape, keyword) || undefined)
  if ((old === undefined || now === undefined) && keyword === 'format' && IDLE_FORMATS.includes(old ?? now)) return []
  const plain = (rule: unknown): string => canonical(rule ?? null).replace(/"\$ref":"[^"]*"/g, '')
  if (old === now || plain(old) === plain(now)) return []
  const direction =
    now === undefined || includes(now, old) ? 'wider' : old === undefined || includes(old, now) ? 'narrower' : 'other'
  const named = (rule: unknown): string => (isFields(rule) || rule === true ? words : `${words} ${show(rule)}`)
  const text =
    old === undefined
      ? `gains the ${named(now)}`
      : now === undefined
        ? `loses the ${named(old)}`
        : `changes its ${words}${isFields(old) ? '' : ` from ${show(old)} to ${show(now)}`}`
  return [{ direction, keyword, text }]
}

const listed = (values: unknown[]): string =>
  `${values.length > 1 ? 'values' : 'value'} ${values.slice(0, 5).map(show).join(', ')}${values.length > 5 ? ` and ${values.length - 5} more` : ''}`

function allows(shape: Shape, value: unknown): boolean {
  const format = shape.values ? undefined : keywordOf(shape, 'format')
  const isExcluded = shape.parts.some(({ not }) => listOf(own(not, 'enum') ?? own(not, 'const')).includes(value))
  return suits(shape, value) && !isExcluded && (!format || !library('schema').validate({ format }, value, '').length)
}

function compareEnums(before: Shape, after: Shape): RuleChange[] {
  const [old, now] = [before, after].map((shape) =>
    shape.values?.filter((value) => value !== null && allows(shape, value)),
  )
  const lost = old?.filter((value) => !allows(after, value)) ?? []
  const gained = now?.filter((value) => !allows(before, value)) ?? []
  const changes: RuleChange[] = []
  if (!old && now)
    changes.push({ direction: 'narrower', keyword: 'enum', text: `is now limited to the ${listed(now)}` })
  if (old && !now)
    changes.push({ direction: 'wider', keyword: 'enum', text: `is no longer limited to the ${listed(old)}` })
  if (lost.length) changes.push({ direction: 'narrower', keyword: 'enum', text: `loses the ${listed(lost)}`, lost })
  if (gained.length) changes.push({ direction: 'wider', keyword: 'enum', text: `gains the ${listed(gained)}` })
  return changes
}

/** `type` is the JSON type that both shapes have. With `isLoose`, an integer counts as any number. */
export function compareRules(before: Shape, after: Shape, type: string, isLoose: boolean): RuleChange[] {
  if (before.values || after.values) return compareEnums(before, after)
  const [wasWhole, isWhole] = [before, after].map(({ types }) => !types.includes('number'))
  const changes =
    type === 'number' && wasWhole !== isWhole && !isLoose ? ([wasWhole ? 'wider' : 'narrower'] as const) : []
  const isMultiple = (a: unknown, b: unknown): boolean => Number(b) % Number(a) === 0
  return [
    ...changes.map((direction) => ({
      direction,
      keyword: 'type',
      text: `changes from ${wasWhole ? 'an integer to a number' : 'a number to an integer'}`,
    })),
    ...compareRule('format', 'format', before, after, (a, b) => WIDER_FORMATS[String(b)] === a),
    ...compareBounds(before, after, type),
    ...(type === 'string' ? compareRule('pattern', 'pattern', before, after) : []),
    ...(type === 'number' ? compareRule('multipleOf', 'step', before, after, isMultiple) : []),
    ...(type === 'array' ? compareRule('uniqueItems', 'rule that its items differ', before, after) : []),
    ...OPAQUE.flatMap((keyword) => compareRule(keyword, `rule "${keyword}"`, before, after)),
  ]
}
