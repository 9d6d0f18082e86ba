/** Matchers whose value follows from the request. */

import { hasKit, kit } from '../../kits/registry.ts'
import { differs } from '../difference.ts'
import { canonical, show } from '../json.ts'
import { asText, render } from '../template/render.ts'
import { UNKNOWN } from '../template/scope.ts'
import type { Rule } from './rule.ts'

function computed(rule: Pick<Rule, 'keys' | 'problem' | 'make'>, type?: 'number'): Rule {
  return {
    ...rule,
    judge(matcher, actual, path, { scope, typesOnly, text }) {
      if (typesOnly || scope.dry) {
        const fits = type ? typeof actual === type || text : actual !== undefined
        return fits ? [] : differs(path, type ? 'a number' : 'a value', actual)
      }
      const expected = render(matcher, scope)
      const near = typeof expected === 'number' && typeof actual === 'number' && Math.abs(expected - actual) < 1e-9
      const fits = text ? asText(expected) === actual : near || canonical(expected) === canonical(actual)
      return fits ? [] : differs(path, show(expected), actual)
    },
  }
}

export const jsonpath: Rule = computed({
  keys: ['path'],
  problem({ path }) {
    if (typeof path !== 'string' || !/^\$(\.req\b|\[|\.\.)/.test(path))
      return 'Give it a "path" such as $.req.body.name'
    return hasKit('jsonpath') ? kit('jsonpath').problem(path) : undefined
  },
  make: ({ path }, { scope }) => (scope.dry ? UNKNOWN : kit('jsonpath').query({ req: scope.request }, path as string)),
})

export const evalContext: Rule = computed({
  keys: ['fn'],
  problem: ({ fn }) => (typeof fn === 'function' ? undefined : 'Write evalContext(({ req }) => …) in JS or TS.'),
  make: ({ fn }, { scope }) => (scope.dry ? UNKNOWN : fn?.({ req: scope.request })),
})

export function arithmetic(step: (result: number, next: number) => number): Rule {
  return computed(
    {
      keys: ['values'],
      problem: ({ values }) => (Array.isArray(values) && values.length ? undefined : 'Give it a list of "values".'),
      make({ values = [] }, { inner }) {
        const operands = values.flatMap(inner)
        if (operands.includes(UNKNOWN)) return UNKNOWN
        const result = operands.length ? operands.map(Number).reduce(step) : 0
        // 15 digits drop binary noise, so that 0.1 + 0.2 is 0.3.
        return Number.isInteger(result) ? result : Number.isFinite(result) ? Number(result.toPrecision(15)) : null
      },
    },
    'number',
  )
}
