/** The `where` of a list, from the names of its parameters, in the conventions of Django, Spring and JSON:API. */

import { type Fields, listOf } from '../../../../values/json.ts'
import { pagingRole } from '../../../../values/schema/paging-names.ts'
import { childrenName, throughName } from '../model/derived.ts'
import type { Toggle } from '../model/joins.ts'
import type { Kind } from '../model/kind.ts'
import type { Input } from '../reading/route.ts'
import type { Property } from '../reading/shapes.ts'
import { bare, singularOf, wordsOf } from '../reading/words.ts'

/** These parameters are named like fields, but say how to list. */
const NO_FILTER =
  /^(sort|order|ordering|direction|fields|format|expand|include|since|until|before|from|to|created|updated|q|query|search)$/

type Operator = 'equals' | 'not' | 'gte' | 'gt' | 'lte' | 'lt' | 'contains' | 'starts' | 'ends' | 'same'

/** The words after a field's name, or with `^` those before it. */
const OPERATORS: [Operator, string][] = [
  ['not', 'ne|neq|not|not equals?|not in|nin|^exclude'],
  ['equals', 'eq|equals?|exact|in'],
  ['same', 'iexact'],
  ['gte', 'gte|gteq|ge|min|from|since|start|greater than or equal( to)?|^min|^from|^start'],
  ['lte', 'lte|lteq|le|max|to|until|end|less than or equal( to)?|^max|^to|^end'],
  ['gt', 'gt|after|greater than'],
  ['lt', 'lt|before|less than'],
  ['contains', 'i?contains|i?like|cont|containing'],
  ['starts', 'i?starts ?with|prefix'],
  ['ends', 'i?ends ?with'],
]
const PHRASES = OPERATORS.flatMap(([operator, words]) =>
  words
    .split(/\|(?![^(]*\))/)
    .map((one) => [operator, new RegExp(one.startsWith('^') ? `${one} (.+)$` : `^(.+?) (?:${one})$`)] as const),
)

interface Target {
  /** With dots, where it goes through a reference or into an object. */
  path: string
  property?: Property
}

/** The field that some words name: one of the record's own, a reference, or a field behind a reference. */
function targetOf(words: string, input: Input, kind: Kind, depth = 0): Target | undefined {
  const wanted = bare(singularOf(words))
  const isNamed = ({ words: own }: Property): boolean =>
    [own, own.replace(/ (list|at|on|date)$/, ''), own.replace(/^is /, '')].some(
      (one) => bare(singularOf(one)) === wanted,
    )
  const scalars = [...kind.fields.values()].filter(({ scalar, name }) => scalar && !kind.hidden.has(name))
  const own = scalars.find((one) => bare(one.words) === bare(words)) ?? scalars.find(isNamed)
  const relation = kind.relations.find(({ role }) => [bare(role), `${bare(role)}id`].includes(wanted))
  if (own && !(relation && own.name === relation.field)) return { path: own.name, property: own }
  const lists = kind.children.map(({ name, relation: { source } }) => ({ name, role: source.noun, target: source }))
  const ways = [...kind.relations.map((one) => ({ ...one, name: throughName(one) })), ...lists]
  if (relation) {
    const { target } = relation
    const key = target.fields.get(target.key)
    const isText =
      input.property.scalar === 'string' && !wanted.endsWith('id') && input.property.keyword('format') !== 'uuid'
    const label =
      isText && key?.scalar !== 'string' ? target.scalarField('slug', 'username', 'login', 'code', 'name') : undefined
    return label
      ? { path: `${throughName(relation)}.${label.name}`, property: label }
      : { path: relation.field, property: key }
  }
  for (const { name, role, target } of depth < 2 ? ways : []) {
    const inner = words.startsWith(`${role} `) && targetOf(words.slice(role.length + 1), input, target, depth + 1)
    if (inner) return { ...inner, path: `${name}.${inner.path}` }
  }
  const holder = kind.fields.get('attributes') ?? kind.fields.get('metadata')
  const inside = holder?.isList
    ? undefined
    : [...(holder?.object?.fields.values() ?? [])].find((one) => one.scalar && isNamed(one))
  return inside && { path: `${holder?.name}.${inside.name}`, property: inside }
}

/** A parameter does not filter by a field if it also takes values that the field cannot have, such as `all`. */
function suits({ property: asked }: Input, field: Property | undefined): boolean {
  if (!asked.scalar || (asked.scalar === 'boolean') !== (field?.scalar === 'boolean')) return false
  const offered = asked.item?.values ?? []
  return offered.every(
    (value) => value === null || (field?.item?.values?.includes(value) ?? !/^(all|any|none)$/i.test(String(value))),
  )
}

function conditionOf(
  operator: Operator,
  { placeholder, property: asked }: Input,
  field: Property | undefined,
): unknown {
  if (operator === 'equals') return placeholder
  if (operator === 'not') return { $is: 'notAnyOf', values: [placeholder] }
  const pattern = {
    contains: `.*${placeholder}.*`,
    starts: `${placeholder}.*`,
    ends: `.*${placeholder}`,
    same: placeholder,
  }[operator as string]
  if (pattern) return field?.scalar === 'string' ? { $is: 'regex', pattern, flags: 'is' } : undefined
  const format = field?.keyword('format')
  // Django and Laravel send a decimal as a text.
  const isDecimal = field?.scalar === 'string' && (format === 'decimal' || (!format && asked.scalar === 'number'))
  if (field?.scalar === 'integer' || field?.scalar === 'number' || isDecimal)
    return { $is: 'float', [operator]: placeholder }
  if (format !== 'date' && format !== 'date-time') return undefined
  return {
    $is: 'date',
    ...(format === 'date' && { format: 'YYYY-MM-DD' }),
    [operator.startsWith('g') ? 'from' : 'to']: placeholder,
  }
}

/** Bounds on one field join in one matcher. Of its other conditions, a client sends one at a time. */
function joined(known: unknown, added: unknown): unknown {
  const [all, more] = [listOf(known) as Fields[], added as Fields]
  const bounds = all.find((one) => one.$is === more.$is && ['float', 'date'].includes(String(one.$is)))
  const conditions = bounds ? all.map((one) => (one === bounds ? { ...more, ...one } : one)) : [...all, added]
  return conditions.length > 1 ? conditions : conditions[0]
}

export function filtersOf(inputs: Input[], kind: Kind): Fields {
  const where: Fields = {}
  for (const input of inputs) {
    const words = input.words.replace(/^(filters?|where|by|q) /, '')
    if (pagingRole(input.words) || NO_FILTER.test(input.words)) continue
    const readings = PHRASES.flatMap(([operator, phrase]) =>
      [phrase.exec(words)?.[1] ?? []].flat().map((name) => [operator, name] as const),
    )
    for (const [operator, name] of [['equals', words] as const, ...readings]) {
      const target = targetOf(name, input, kind)
      const condition = target && suits(input, target.property) && conditionOf(operator, input, target.property)
      if (!target || !condition) continue
      where[target.path] = joined(where[target.path], condition)
      break
    }
  }
  return where
}

/** As `?favorited=kim`, which lists the records for which that user has switched `favorited` on. */
export function toggleFilters(inputs: Input[], kind: Kind, toggles: Toggle[]): Fields {
  const conditions = toggles.flatMap(({ parent, member, flag = '' }) => {
    const input = inputs.find(({ words }) => words.replace(/ by$/, '') === wordsOf(flag))
    const name = member.target.scalarField('username', 'login')?.name
    if (parent.target !== kind || input?.property.scalar !== 'string' || !name) return []
    return [[`${childrenName(kind, parent)}.${member.field}.${name}`, input.placeholder]]
  })
  return Object.fromEntries(conditions)
}
