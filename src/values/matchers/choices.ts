/** Matchers that choose among values. */
import { type Difference, differs } from '../difference.ts'
import { showPath } from '../json.ts'
import { between, pick, type Random } from '../random.ts'
import { Literal } from '../template/nodes/literal.ts'
import type { Template } from '../template/template.ts'
import { union } from '../template/union.ts'
import { uuid, words } from '../words.ts'
import { defineMatcher, isMatcher, type Made, type Matcher, type Subject, takesValues } from './define.ts'

export const boolean: () => Matcher<boolean> = defineMatcher('boolean', {
  keys: {},
  traits: () => ({ type: 'boolean' }),
  make: (_, { random }) => random() < 0.5,
  expected: () => 'true or false',
  describe: () => ({ type: 'boolean' }),
})

const CHOICES = takesValues('The choices. They may hold matchers and null.')
const inWords = (choices: Template[]): string => choices.map(({ expected }) => expected).join(' or ')

/** Among choices a literal stands for itself, not for its type. */
function checkChoice(choice: Template, { actual, path, how }: Omit<Subject, 'self'>): Difference[] {
  if (choice.written === null) return choice.check(actual, path, { ...how, mode: 'exact', text: false })
  const isExact = choice instanceof Literal && choice.written !== undefined && !how.typesOnly
  return choice.check(actual, path, isExact ? { ...how, mode: 'exact' } : how)
}

interface AnyOf {
  <const Values extends readonly unknown[]>(values: Values): Matcher<Made<Values[number]>>
  <const Values extends readonly unknown[]>(...values: Values): Matcher<Made<Values[number]>>
}

export const anyOf: AnyOf = defineMatcher('anyOf', {
  ...CHOICES,
  traits: ({ values }) => ({
    optional: values.some(({ traits }) => traits.optional),
    nullable: values.some(({ written }) => written === null),
    same: values.filter(({ written }) => typeof written === 'object'),
    wrapper: values.every(({ written }) => typeof written === 'object'),
  }),
  make: ({ values }, { random, inner }) => inner(pick(random, values)),
  check({ values }, subject) {
    const deeper: Difference[][] = []
    for (const choice of values) {
      const found = checkChoice(choice, subject)
      if (!found.length) return []
      if (found[0]?.field !== showPath(subject.path)) deeper.push(found)
    }
    return deeper.sort((a, b) => a.length - b.length)[0] ?? differs(subject.path, inWords(values), subject.actual)
  },
  expected: ({ values }) => inWords(values),
  describe: ({ values }, reading) =>
    union(values.map((choice) => (choice instanceof Literal ? { const: choice.written } : choice.describe(reading)))),
})

const OTHERS: Record<string, (random: Random) => unknown> = {
  string: (random) => (random() < 0.8 ? words(random, 2) : uuid(random)),
  number: (random) => between(random, -1000, 1000) / (random() < 0.8 ? 1 : 8),
  boolean: (random) => random() < 0.5,
  object: (random) => pick(random, [null, [], {}]),
}

function isAmong(choices: Template[], actual: unknown, { scope, text }: Omit<Subject['how'], 'mode'>): boolean {
  return choices.some(
    (choice) => !checkChoice(choice, { actual, path: [], how: { mode: 'request', scope, text } }).length,
  )
}

export const notAnyOf: (...values: unknown[]) => Matcher = defineMatcher('notAnyOf', {
  ...CHOICES,
  traits: () => ({}),
  make({ values }, { random, scope }) {
    const first = values.find(({ written }) => written !== null)
    const type = isMatcher(first?.written) ? first.traits.type : typeof (first?.written ?? '')
    for (const kind of [type ?? 'string', ...Object.keys(OTHERS)]) {
      for (let tries = 0; tries < 40; tries++) {
        const value = OTHERS[kind]?.(random)
        if (value !== undefined && !isAmong(values, value, { scope })) return value
      }
    }
    throw new Error('notAnyOf leaves no value to make')
  },
  check: ({ values }, { actual, path, how, self }) =>
    actual === undefined || (!how.typesOnly && isAmong(values, actual, how))
      ? differs(path, self.expected, actual)
      : [],
  expected: ({ values }) => `anything but ${inWords(values)}`,
  describe: () => ({}),
})
