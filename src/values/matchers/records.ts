/** Matchers for the fields of a store: the id of another record, and the time of a write. */
import { differs } from '../difference.ts'
import { type Fields, isNumber, isText, listOf } from '../json.ts'
import { pick } from '../random.ts'
import { date } from './dates.ts'
import { defineMatcher, definitionsOf, type Matcher, type MatcherDefinition } from './define.ts'

interface RefOptions {
  /** Answers also embed the record, under this name. */
  as?: string
  /** The fields that the embedded record shows. By default all that are not hidden. */
  only?: readonly string[]
  /** When that record is removed, this one goes too, or stops the removal, or stays. @default 'keep' */
  onRemove?: 'cascade' | 'restrict' | 'keep'
}

const ON_REMOVE = ['cascade', 'restrict', 'keep']

type Ref = (to: string, options?: RefOptions) => Matcher<string | number>

/** Holds the id of a record of the store `to`. */
export const ref: Ref = defineMatcher<RefOptions & { to: string }>('ref', {
  keys: {
    to: { about: 'The store of the record whose id this holds.', schema: { type: 'string' }, required: true },
    as: { about: 'Answers also embed that record, under this name.', schema: { type: 'string' } },
    only: { about: 'The fields that the embedded record shows.', schema: { type: 'array', items: { type: 'string' } } },
    onRemove: {
      about: 'When that record is removed, this one goes too (cascade), stops the removal (restrict), or stays (keep).',
      schema: { enum: ON_REMOVE, default: 'keep' },
    },
  },
  fromArguments: (to: string, options?: RefOptions) => ({ to, ...options }),
  problem({ to, as = '', only, onRemove = 'keep' }) {
    if (!ON_REMOVE.includes(onRemove)) return 'Write "onRemove" as cascade, restrict or keep.'
    if (!isText(to)) return 'Give it a "to", with the name of a store.'
    return isText(as) && listOf(only).every(isText)
      ? undefined
      : 'Write "as" as a name, and "only" as a list of fields.'
  },
  traits: () => ({}),
  make: ({ to }, { scope, random }) => (scope.idsOf ? (pick(random, scope.idsOf(to)) ?? null) : 1),
  check: (_, { actual, path, self }) =>
    isText(actual) || isNumber(actual) ? [] : differs(path, self.expected, actual),
  expected: ({ to }) => `the id of a record of ${to}`,
  describe: () => ({ type: ['string', 'integer'] }),
})

interface NowOptions {
  /** As for `date`. `x` gives milliseconds and `X` seconds, as numbers. By default ISO 8601. */
  format?: string
  /** With `update`, a store sets it again at each change of the record. */
  on?: 'create' | 'update'
}

const DATE = definitionsOf({ date }).get('date') as MatcherDefinition<Fields>
const unitOf = ({ format }: NowOptions): number | undefined => (format === 'x' ? 1 : format === 'X' ? 1000 : undefined)
const asDate = ({ format }: NowOptions): Fields => ({ format })

/** The time at which the value is made. */
export const now: (options?: NowOptions) => Matcher<string | number> = defineMatcher<NowOptions>('now', {
  keys: {
    format: { about: 'As for a date. x gives milliseconds and X seconds, as numbers.', schema: { type: 'string' } },
    on: { about: 'With update, a store sets it again at each change.', schema: { enum: ['create', 'update'] } },
  },
  problem(options) {
    if (![undefined, 'create', 'update'].includes(options.on)) return 'Write "on" as create or update.'
    return unitOf(options) ? undefined : DATE.problem?.(asDate(options))
  },
  traits: (options) => (unitOf(options) ? { type: 'number' } : DATE.traits(asDate(options))),
  make(options, maker) {
    const time = new Date(maker.scope.now ?? Date.now())
    const unit = unitOf(options)
    if (unit) return Math.floor(time.getTime() / unit)
    return options.format ? DATE.make({ ...asDate(options), from: time, to: time }, maker) : time.toISOString()
  },
  accepts: (options, value) => (unitOf(options) ? Number.isInteger(value) : !!DATE.accepts?.(asDate(options), value)),
  expected: (options) => (unitOf(options) ? 'a timestamp' : String(DATE.expected?.(asDate(options)))),
  describe: (options, reading) => (unitOf(options) ? { type: 'integer' } : DATE.describe(asDate(options), reading)),
})
