/** Reads the fields that a store writes as templates, and those that only its written records show. */
import { type Fields, isFields, listOf, mapFields, own } from '../../values/json.ts'
import { isMatcher, type MatcherData } from '../../values/matchers/define.ts'
import { compile } from '../../values/template/compile.ts'
import { hasPlaceholder } from '../../values/template/placeholder.ts'
import type { Field, OnRemove } from './field.ts'

/** The matchers from a field's own down to the one named `$is`, through `optional`, `list` and `anyOf`. */
function pathTo(template: unknown, $is: string): MatcherData[] | undefined {
  if (!isMatcher(template)) return undefined
  if (template.$is === $is) return [template]
  const inner = listOf(template.of ?? template.values)
    .map((one) => pathTo(one, $is))
    .find(Boolean)
  return inner && [template, ...inner]
}

/** The type of a reference's field, with `inner` in place of the `ref`. */
export function aroundReference(type: unknown, inner: unknown): unknown {
  if (!isMatcher(type) || !pathTo(type, 'ref')) return type
  if (type.$is === 'ref') return inner
  return type.of
    ? { ...type, of: aroundReference(type.of, inner) }
    : { ...type, values: listOf(type.values).map((one) => aroundReference(one, inner)) }
}

/** These matchers say what kind of text to generate, and nothing of the text that a person may enter. */
const ANY_TEXT = ['name', 'address', 'phone', 'text']

function typeOf(generator: unknown): unknown {
  if (Array.isArray(generator)) return generator.map(typeOf)
  if (!isFields(generator) || 'toJSON' in generator) return generator
  if (!isMatcher(generator)) return mapFields(generator, typeOf)
  if (ANY_TEXT.includes(generator.$is)) return { $is: 'text' }
  if (generator.$is === 'date') return { $is: 'date', format: generator.format }
  // A generated list is kept short, which is no reason to refuse a longer one.
  const { max: _, ...unbounded } = generator
  return mapFields(unbounded, typeOf)
}

export function declaredField(name: string, generator: unknown): Field {
  const { optional } = compile(generator).traits
  const isNullable = (template: unknown): boolean =>
    !!compile(template).traits.nullable || (own(template, '$is') === 'optional' && isNullable(own(template, 'of')))
  const [toRef, now] = [pathTo(generator, 'ref'), pathTo(generator, 'now')?.at(-1)]
  const ref = toRef?.at(-1)
  return {
    name,
    type: typeOf(generator),
    generator,
    required: !optional,
    nullable: isNullable(generator),
    readOnly: !!now,
    timestamp: now && (now.on === 'update' ? 'update' : 'create'),
    reference: ref && {
      field: name,
      to: ref.to as string,
      many: !!toRef?.some(({ $is }) => $is === 'list'),
      as: ref.as as string | undefined,
      only: ref.only ? listOf(ref.only as string[]) : undefined,
      onRemove: (ref.onRemove ?? 'keep') as OnRemove,
    },
  }
}

/** A record's value is data. What a template would read as a placeholder or a matcher only shows its type. */
function asExample(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(asExample)
  if (isFields(value)) return isMatcher(value) ? {} : mapFields(value, asExample)
  return hasPlaceholder(value) ? 'text' : value
}

/** A field that some of the records lack is optional. */
export function inferredFields(records: Fields[], isKnown: (name: string) => boolean): Field[] {
  const names = [...new Set(records.flatMap(Object.keys))].filter((name) => !isKnown(name))
  return names.map((name) => {
    const values = records.map((record) => own(record, name))
    const [required, nullable] = [!values.includes(undefined), values.includes(null)]
    const first = values.find((value) => value != null) ?? null
    const example = { $is: 'like', of: asExample(first) }
    const value = nullable ? { $is: 'anyOf', values: [example, null] } : example
    const type = required ? value : { $is: 'optional', of: value }
    return { name, type, generator: type, example: first, required, nullable, inferred: true }
  })
}
