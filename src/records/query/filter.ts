/** Filters and embeddings that the client names, in the convention of json-server. */
import { fromText } from '../../values/from-text.ts'
import { asText, type Fields, isNumber, listOf } from '../../values/json.ts'
import type { Derived, Model, Relation } from '../model/model.ts'
import type { Models } from '../model/models.ts'
import { isHiddenPath, isKnown, resolvePath } from '../model/path.ts'
import { compare } from '../table/order.ts'
import { type Condition, equalTo, type Test } from './conditions.ts'
import type { Query } from './query.ts'

const MOST_SEGMENTS = 6

/** Whether the client may filter or sort by this name: it leads to a field, and an answer shows that field. */
export function isPublicField(query: Query, model: Model, path: string): boolean {
  const { segments } = resolvePath(model, path)
  const exists = segments.every((one) => isKnown(one) || query.table(one.model).hasField(one.name))
  return exists && segments.length <= MOST_SEGMENTS && !segments.at(-1)?.next && !isHiddenPath(model, path)
}

const comparing =
  (fits: (result: number) => boolean) =>
  (bounds: unknown[]): Test => ({
    accepts: (value) =>
      listOf(value).some((one) =>
        bounds.every((bound) => fits(compare(one, isNumber(one) ? fromText(bound, 'number') : bound))),
      ),
  })

/** A text to look for in any letter case. Of a regular expression it takes `^`, `$` and `|`, which cannot be slow. */
function containing(patterns: unknown[]): Test {
  const choices = patterns.flatMap((pattern) => asText(pattern).toLowerCase().split('|'))
  const fits = (text: string, choice: string): boolean => {
    const [, start, part = '', end] = /^(\^?)(.*?)(\$?)$/s.exec(choice) ?? []
    return start && end
      ? text === part
      : start
        ? text.startsWith(part)
        : end
          ? text.endsWith(part)
          : text.includes(part)
  }
  return {
    accepts: (value) => listOf(value).some((one) => choices.some((choice) => fits(asText(one).toLowerCase(), choice))),
  }
}

export const OPERATORS: Record<string, (values: unknown[]) => Test> = {
  gte: comparing((result) => result >= 0),
  lte: comparing((result) => result <= 0),
  gt: comparing((result) => result > 0),
  lt: comparing((result) => result < 0),
  ne: (values) => ({ accepts: (value) => !equalTo(values).accepts(value) }),
  like: containing,
}

const WITH_OPERATOR = new RegExp(`^(.+)_(${Object.keys(OPERATORS).join('|')})$`)

/** By key, the conditions for those keys of `filters` that name a field. An operator with no value has none. */
export function readFilters(query: Query, model: Model, filters: Fields): Map<string, Condition | undefined> {
  const read = new Map<string, Condition | undefined>()
  for (const [key, sent] of Object.entries(filters)) {
    const [, name = '', operator = ''] = WITH_OPERATOR.exec(key) ?? []
    const values = listOf(sent).filter((value) => value !== '')
    if (isPublicField(query, model, key)) read.set(key, { name: key, ...equalTo([sent].flat()) })
    else if (name && isPublicField(query, model, name))
      read.set(key, values.length ? { name, ...(OPERATORS[operator]?.(values) as Test) } : undefined)
  }
  return read
}

/** Everything that a client may ask to have embedded: a parent by its field without `Id`, and children by their store. */
export function embeddable(models: Models, model: Model): Map<string, Relation | Derived> {
  const isShown = ({ source, field }: Relation): boolean => !source.isHidden(field)
  const parents = model.relations.filter(isShown).map((relation) => {
    const name = relation.as ?? relation.field.replace(/_?ids$/i, 's').replace(/(?<=.)_?id$/i, '')
    return [name, relation] as const
  })
  const children = models.referrersOf(model).filter(isShown)
  const lists = children.toReversed().map((relation) => {
    const name = relation.source.definition.name
    return [name, { name, kind: 'list', of: name, relation }] as const
  })
  return new Map<string, Relation | Derived>([...lists.filter(([name]) => !model.derived.has(name)), ...parents])
}
