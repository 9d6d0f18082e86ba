/** Matchers that hold another template. */
import { repeated } from '../budget.ts'
import { differs } from '../difference.ts'
import { listFromText } from '../from-text.ts'
import { own, showPath } from '../json.ts'
import { limits } from '../limits.ts'
import { between } from '../random.ts'
import type { Template } from '../template/template.ts'
import { union } from '../template/union.ts'
import { defineMatcher, isMatcher, type Made, type Matcher, type MatcherKey } from './define.ts'

const template = (about: string): MatcherKey => ({ about, holds: 'template', required: true })
const count = (about: string): MatcherKey => ({ about, schema: { type: 'integer', minimum: 0, maximum: limits.count } })
const needsOf = ({ of }: { of?: Template }): string | undefined => (of ? undefined : 'Give it an "of".')

/** The mock sends the example. Any value with the same fields and types fits. */
export const like: <Example>(of: Example) => Matcher<Made<Example>> = defineMatcher<{ of: Template }>('like', {
  keys: { of: template('The example that the mock sends. Any value with the same fields and types fits.') },
  fromArguments: (of: unknown) => ({ of }),
  problem: needsOf,
  traits: ({ of }) => ({ same: [of], wrapper: true, optional: of.traits.optional }),
  make: ({ of }, { inner }) => inner(of),
  check: ({ of }, { actual, path, how }) => of.check(actual, path, { ...how, mode: 'shape' }),
  expected: ({ of }) => `something like ${of.expected}`,
  describe: ({ of }, reading) => of.describe({ ...reading, exact: false }),
})

export const optional: <Value>(of: Value) => Matcher<Made<Value> | undefined> = defineMatcher<{ of: Template }>(
  'optional',
  {
    keys: { of: template('The value, which may be missing.') },
    fromArguments: (of: unknown) => ({ of }),
    problem: needsOf,
    traits: ({ of }) => ({ same: [of], wrapper: true, optional: true }),
    make: ({ of }, { inner }) => inner(of),
    check: ({ of }, { actual, path, how }) => (actual === undefined ? [] : of.check(actual, path, how)),
    expected: ({ of }) => `${of.expected} or nothing`,
    describe: ({ of }, reading) => of.describe(reading),
  },
)

interface Size {
  min?: number
  max?: number
}

type List = <Item>(of: Item, size?: Size) => Matcher<Made<Item>[]>

export const list: List = defineMatcher<Size & { of: Template }>('list', {
  keys: { of: template('One item.'), min: count('The fewest items.'), max: count('The most items.') },
  fromArguments: (of: unknown, size?: Size) => ({ of, ...size }),
  problem({ of, min = 0, max = min }) {
    const areCounts = [min, max].every((size) => Number.isInteger(size) && size >= 0 && size <= limits.count)
    if (!areCounts) return `Write "min" and "max" as whole numbers up to ${limits.count}.`
    return min > max ? 'Make "min" no larger than "max".' : needsOf({ of })
  },
  traits: ({ of, min, max }) => ({ list: { item: of, min, max } }),
  make({ of, min, max }, { random, inner }) {
    const least = min ?? Math.min(2, max ?? 2)
    // An app keys its rows by id, so a generated id that repeats is drawn again.
    const drawsIds = isMatcher(own(of.written, 'id'))
    const ids = new Set<unknown>()
    return repeated(between(random, least, max ?? least + 3), (at) => {
      let item = inner(of, at)
      for (let tries = 0; drawsIds && tries < 20 && ids.has(own(item, 'id')); tries++)
        item = inner(of, `${at}~${tries}`)
      ids.add(own(item, 'id'))
      return item
    })
  },
  check({ of, min = 0, max = Infinity }, { actual, path, how, self }) {
    const items = how.text ? listFromText(actual) : actual
    if (!Array.isArray(items)) return differs(path, self.expected, actual)
    if (!how.typesOnly && (items.length < min || items.length > max))
      return [{ field: showPath(path), expected: self.expected, actual: `${items.length} items` }]
    return items.flatMap((item, at) => of.check(item, [...path, at], how))
  },
  expected: ({ min, max }) =>
    `a list${min ? ` of at least ${min}` : ''}${max === undefined ? '' : `${min ? ' and' : ' of'} at most ${max}`}`,
  describe: ({ of, min, max }, reading) => ({
    type: 'array',
    items: of.describe(reading),
    minItems: min,
    maxItems: max,
  }),
})

type Value = <Stub>(sides: { stub: Stub; test: unknown }) => Matcher<Made<Stub>>

/** `stub` is for the mock, and `test` for `verify`. */
export const value: Value = defineMatcher<{ stub: Template; test: Template }>('value', {
  keys: { stub: template('What the mock uses.'), test: template('What "entente verify" uses.') },
  problem: ({ stub, test }) => (stub && test ? undefined : 'Give it a "stub" and a "test".'),
  traits: ({ stub }) => ({ same: [stub], optional: stub.traits.optional }),
  make: ({ stub, test }, { inner, scope }) => inner(scope.testing ? test : stub),
  check(sides, { actual, path, how }) {
    const results = (how.sides ?? ['stub']).map((side) => sides[side].check(actual, path, how))
    return results.find((found) => !found.length) ?? results[0] ?? []
  },
  expected: ({ stub }) => stub.expected,
  describe: ({ stub, test }, reading) => union([stub.describe(reading), test.describe(reading)]),
})
