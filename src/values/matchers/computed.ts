/** Matchers whose value follows from the request. */
import { type Difference, differs } from '../difference.ts'
import { asText, canonical, show } from '../json.ts'
import { isAvailable, library } from '../lazy.ts'
import { type MockRequest, UNKNOWN, withoutBytes } from '../template/scope.ts'
import { defineMatcher, type Matcher, type Subject, takesValues } from './define.ts'

/** The value must be the one that the request gives. With no request to ask, only its type can be checked. */
function check(_: unknown, { actual, path, how: { scope, typesOnly, text }, self }: Subject): Difference[] {
  // With no value, a field is left out, an item is null, and a whole body is empty text.
  const isNothing = actual == null || (actual === '' && path.length === 1)
  if (isNothing && !scope.dry && self.make(scope, '') === undefined) return []
  if (typesOnly || scope.dry) {
    const { type } = self.traits
    const fits = type ? typeof actual === type || text : actual !== undefined
    return fits ? [] : differs(path, type ? `a ${type}` : 'a value', actual)
  }
  const expected = self.make(scope, '')
  const near = typeof expected === 'number' && typeof actual === 'number' && Math.abs(expected - actual) < 1e-9
  const fits = text ? asText(expected) === actual : near || canonical(expected) === canonical(actual)
  return fits ? [] : differs(path, show(expected), actual)
}

type JsonPath = <Value = unknown>(path: `$${string}`) => Matcher<Value>

/** A JSONPath from `$.req`, which has `method`, `path`, `params`, `query`, `headers` and `body`. */
export const jsonpath: JsonPath = defineMatcher<{ path: string }>('jsonpath', {
  keys: {
    path: {
      about: 'From $.req, which has method, path, params, query, headers and body.',
      schema: { type: 'string', pattern: '^\\$' },
      required: true,
    },
  },
  fromArguments: (path: string) => ({ path }),
  problem({ path }) {
    if (typeof path !== 'string' || !/^\$(\.req\b|\[|\.\.)/.test(path))
      return 'Give it a "path" such as $.req.body.name'
    return isAvailable('jsonpath') ? library('jsonpath').problem(path) : undefined
  },
  traits: () => ({ computed: true, library: 'jsonpath' }),
  make: ({ path }, { scope }) =>
    scope.dry ? UNKNOWN : library('jsonpath').select({ req: withoutBytes(scope.request) }, path),
  check,
  describe: () => ({}),
})

type OfRequest<Value> = (context: { req: MockRequest }) => Value

export const evalContext: <Value>(fn: OfRequest<Value>) => Matcher<Value> = defineMatcher<{ fn: OfRequest<unknown> }>(
  'evalContext',
  {
    keys: { fn: { about: 'A function of { req }.', required: true } },
    needsCode: true,
    fromArguments: (fn: unknown) => ({ fn }),
    problem: ({ fn }) => (typeof fn === 'function' ? undefined : 'Write evalContext(({ req }) => …) in JS or TS.'),
    traits: () => ({ computed: true }),
    make: ({ fn }, { scope }) => (scope.dry ? UNKNOWN : fn({ req: scope.request })),
    check,
    describe: () => ({}),
  },
)

type Operand = number | string | Matcher
type Arithmetic = (...values: Operand[] | [readonly Operand[]]) => Matcher<number>

function arithmetic(name: string, step: (result: number, next: number) => number): Arithmetic {
  return defineMatcher(name, {
    ...takesValues('The operands: numbers, placeholders or matchers.'),
    traits: () => ({ type: 'number' }),
    make({ values }, { inner }) {
      const operands = values.flatMap(inner)
      if (operands.includes(UNKNOWN)) return UNKNOWN
      const result = operands.length ? operands.map(Number).reduce(step) : 0
      // 15 digits drop binary noise, so that 0.1 + 0.2 is 0.3.
      return Number.isInteger(result) ? result : Number.isFinite(result) ? Number(result.toPrecision(15)) : null
    },
    check,
    describe: () => ({ type: 'number' }),
  })
}

export const sum: Arithmetic = arithmetic('sum', (a, b) => a + b)
export const subtract: Arithmetic = arithmetic('subtract', (a, b) => a - b)
export const multiply: Arithmetic = arithmetic('multiply', (a, b) => a * b)
export const divide: Arithmetic = arithmetic('divide', (a, b) => a / b)
