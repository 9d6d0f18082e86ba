/** Matchers of numbers within bounds. */
import { between } from '../random.ts'
import { defineMatcher, type Matcher, type MatcherDefinition, type MatcherKey } from './define.ts'

interface Bounds {
  gt?: number
  gte?: number
  lt?: number
  lte?: number
}

type WrittenBounds = { [Key in keyof Bounds]?: number | `{:${string}}` }

const KEYS = ['gt', 'gte', 'lt', 'lte'] as const
const SIGNS = { gt: '>', gte: '≥', lt: '<', lte: '≤' }
const SPAN = 1000

function within({ gt, gte, lt, lte }: Bounds, value: number): boolean {
  return value > (gt ?? -Infinity) && value >= (gte ?? value) && value < (lt ?? Infinity) && value <= (lte ?? value)
}

/** Closes a side that has no bound, near the other one. */
function closed(least: number, most: number): [number, number] {
  const span = (bound: number): number => Math.max(SPAN, Math.ceil(Math.abs(bound) / 1e6))
  const from = least > -Infinity ? least : most > 1 ? 1 : most - span(most)
  return [from, most < Infinity ? most : Math.min(Number.MAX_VALUE, from + span(from) - 1)]
}

function wholeRange({ gt = -Infinity, gte = -Infinity, lt = Infinity, lte = Infinity }: Bounds): [number, number] {
  return closed(Math.max(Math.floor(gt) + 1, Math.ceil(gte)), Math.min(Math.ceil(lt) - 1, Math.floor(lte)))
}

/** The value `share` of the way through the range, with as few decimals as the bounds allow. */
function floatAt(bounds: Bounds, share: number): number | undefined {
  const { gt = -Infinity, gte = -Infinity, lt = Infinity, lte = Infinity } = bounds
  const [from, to] = closed(Math.max(gt, gte), Math.min(lt, lte))
  const exact = from * (1 - share) + to * share
  return [Number(exact.toFixed(2)), exact, from / 2 + to / 2, from, to].find((value) => within(bounds, value))
}

/** In a condition, a bound may be a placeholder. */
const bound = (about: string): MatcherKey => ({ about, schema: { type: ['number', 'string'], pattern: '^\\{:.+\\}$' } })

function bounded(
  type: 'integer' | 'number',
  noun: string,
  isPossible: (bounds: Bounds) => boolean,
): Pick<MatcherDefinition<Bounds>, 'keys' | 'problem' | 'expected' | 'describe'> {
  return {
    keys: {
      gt: bound('Above this.'),
      gte: bound('This or above.'),
      lt: bound('Below this.'),
      lte: bound('This or below.'),
    },
    problem(bounds) {
      if (KEYS.some((key) => bounds[key] !== undefined && !Number.isFinite(bounds[key])))
        return 'Write each bound as a number.'
      return isPossible(bounds) ? undefined : `Widen the bounds: they leave no room for ${noun}.`
    },
    expected: (bounds) =>
      [noun, ...KEYS.flatMap((key) => (bounds[key] === undefined ? [] : `${SIGNS[key]} ${bounds[key]}`))].join(' '),
    describe: ({ gt, gte, lt, lte }) => ({
      type,
      exclusiveMinimum: gt,
      minimum: gte,
      exclusiveMaximum: lt,
      maximum: lte,
    }),
  }
}

export const integer: (bounds?: WrittenBounds) => Matcher<number> = defineMatcher('integer', {
  ...bounded('integer', 'an integer', (bounds) => wholeRange(bounds).every((end) => within(bounds, end))),
  traits: ({ lt, lte }) => ({ type: 'number', countsUp: lt === undefined && lte === undefined }),
  make: (bounds, { random }) => between(random, ...wholeRange(bounds)) + 0,
  accepts: (bounds, value: number) => Number.isInteger(value) && within(bounds, value),
})

export const float: (bounds?: WrittenBounds) => Matcher<number> = defineMatcher('float', {
  ...bounded('number', 'a number', (bounds) => floatAt(bounds, 0.5) !== undefined),
  traits: () => ({ type: 'number' }),
  make: (bounds, { random }) => floatAt(bounds, random()),
  accepts: within,
})
