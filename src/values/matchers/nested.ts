/** Matchers that hold other templates. */

import { differs, inWords } from '../difference.ts'
import { isFields, own } from '../json.ts'
import { limits } from '../limits.ts'
import { between, pick, type Random } from '../random.ts'
import { bind } from '../template/bind.ts'
import { uuid, words } from '../words.ts'
import type { Rule } from './rule.ts'
import { ruleOf } from './rules.ts'
import { isMatcher, type MatcherData } from './types.ts'

const needsValues = ({ values }: MatcherData): string | undefined =>
  Array.isArray(values) && values.length ? undefined : 'Give it a list of "values".'
const needsOf = ({ of }: MatcherData): string | undefined => (of === undefined ? 'Give it an "of".' : undefined)

export const anyOf: Rule = {
  keys: ['values'],
  problem: needsValues,
  make: ({ values = [] }, { random, inner }) => inner(pick(random, values)),
  describe: ({ values = [] }) => values.map(inWords).join(' or '),
  judge(matcher, actual, path, judge) {
    const results = []
    for (const choice of matcher.values ?? []) {
      const plain = !judge.typesOnly && (typeof choice !== 'object' || choice === null)
      // Among choices a literal stands for itself, not for its type.
      const found =
        choice === null
          ? differs(path, 'null', actual).filter(() => actual !== null)
          : plain && !String(choice).includes('{')
            ? differs(path, '', actual).filter(() => actual !== choice && !(judge.text && actual === String(choice)))
            : judge.inner(choice, actual, path)
      if (!found.length) return []
      results.push(found)
    }
    const outer = differs(path, inWords(matcher), actual)
    const deeper = results.filter(([first]) => first?.field !== outer[0]?.field)
    return deeper.sort((a, b) => a.length - b.length)[0] ?? outer
  },
}

const OTHERS: Record<string, (random: Random) => unknown> = {
  string: (random) => (random() < 0.8 ? words(random, 2) : uuid(random)),
  number: (random) => between(random, -1000, 1000) / (random() < 0.8 ? 1 : 8),
  boolean: (random) => random() < 0.5,
  object: (random) => pick(random, [null, [], {}]),
}

export const notAnyOf: Rule = {
  keys: ['values'],
  problem: needsValues,
  make({ values = [] }, { random, scope }) {
    const first = values.find((value) => value !== null) ?? ''
    const type = isMatcher(first) ? ruleOf(first).type : typeof first
    for (const kind of [type ?? 'string', ...Object.keys(OTHERS)]) {
      for (let tries = 0; tries < 40; tries++) {
        const value = OTHERS[kind]?.(random)
        if (value !== undefined && bind({ $is: 'notAnyOf', values }, value, [], scope).length === 0) return value
      }
    }
    throw new Error('notAnyOf leaves no value to make')
  },
  describe: ({ values = [] }) => `anything but ${values.map(inWords).join(' or ')}`,
  judge(matcher, actual, path, { scope, text, typesOnly }) {
    const among = (): boolean => !bind({ ...matcher, $is: 'anyOf' }, actual, path, scope, text).length
    return actual === undefined || (!typesOnly && among()) ? differs(path, inWords(matcher), actual) : []
  },
}

export const like: Rule = {
  keys: ['of'],
  problem: needsOf,
  make: ({ of }, { inner }) => inner(of),
  describe: ({ of }) => `something like ${inWords(of)}`,
  judge: ({ of }, actual, path, judge) => judge.like(of, actual, path),
}

export const optional: Rule = {
  keys: ['of'],
  problem: needsOf,
  make: ({ of }, { inner }) => inner(of),
  describe: ({ of }) => `${inWords(of)} or nothing`,
  judge: ({ of }, actual, path, judge) => (actual === undefined ? [] : judge.inner(of, actual, path)),
}

export const list: Rule = {
  keys: ['of', 'min', 'max'],
  problem(matcher) {
    const { min = 0, max = min } = matcher
    const counts = [min, max].every((count) => Number.isInteger(count) && count >= 0 && count <= limits.count)
    if (!counts) return `Write "min" and "max" as whole numbers up to ${limits.count}.`
    return min > max ? 'Make "min" no larger than "max".' : needsOf(matcher)
  },
  make({ of, min, max }, { random, inner }) {
    const least = min ?? Math.min(2, max ?? 2)
    const ids = new Set<unknown>()
    return Array.from({ length: between(random, least, max ?? least + 3) }, (_, at) => {
      let item = inner(of, at)
      // An app keys its rows by id, so a generated id that repeats is drawn again.
      const drawn = isFields(of) && isMatcher(of.id)
      for (let tries = 0; drawn && tries < 20 && ids.has(own(item, 'id')); tries++) item = inner(of, `${at}~${tries}`)
      ids.add(own(item, 'id'))
      return item
    })
  },
  describe: ({ min, max }) =>
    `a list${min ? ` of at least ${min}` : ''}${max === undefined ? '' : `${min ? ' and' : ' of'} at most ${max}`}`,
  judge(matcher, actual, path, judge) {
    const { of, min = 0, max = Infinity } = matcher
    const items = judge.text && typeof actual === 'string' ? [actual] : actual
    if (!Array.isArray(items)) return differs(path, inWords(matcher), actual)
    if (!judge.typesOnly && (items.length < min || items.length > max)) {
      return differs(path, inWords(matcher), actual).map((found) => ({ ...found, actual: `${items.length} items` }))
    }
    return items.flatMap((item, at) => judge.inner(of, item, [...path, at]))
  },
}

export const value: Rule = {
  keys: ['stub', 'test'],
  problem: ({ stub, test }) =>
    stub === undefined || test === undefined ? 'Give it a "stub" and a "test".' : undefined,
  make: ({ stub, test }, { inner, scope }) => inner(scope.testing ? test : stub),
  describe: ({ stub }) => inWords(stub),
  judge(matcher, actual, path, { inner, sides = ['stub'] }) {
    const results = sides.map((side) => inner(matcher[side], actual, path))
    return results.find((found) => !found.length) ?? results[0] ?? []
  },
}
