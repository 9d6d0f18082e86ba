/**
 * Reads `where` and `allow` for one request. They fail closed: a condition that lacks its value finds nothing, unless
 * it is a filter that the client may leave out.
 */
import { differs } from '../../values/difference.ts'
import { escapeRegex } from '../../values/escape.ts'
import { fromText } from '../../values/from-text.ts'
import { asText, type Fields, isFields, isNumber, listOf, mapFields, rounded } from '../../values/json.ts'
import { isMatcher, type MatcherData } from '../../values/matchers/define.ts'
import { compile } from '../../values/template/compile.ts'
import { hasPlaceholder, lonePlaceholder, parseText } from '../../values/template/placeholder.ts'
import type { Conditions } from '../definition.ts'
import { BadQuery } from '../failure.ts'
import { textsOf } from '../table/row-index.ts'
import { allPlaceholders, given, type Inputs, isBlank, isFromClient } from './inputs.ts'

/**
 * What the conditions are for. Only in a `filter` may the client leave a value out. For `one` record it may not send
 * a list of values either, which would be so many guesses at a password.
 */
export type Purpose = 'filter' | 'all' | 'one'

export interface Test {
  accepts(value: unknown): boolean
  /** Where it accepts just the values with these texts, so that an index can answer. */
  texts?: string[]
}

export interface Condition extends Test {
  /** A field, or a name with dots. */
  name: string
}

/** A record must meet all the conditions of one of these. */
export type Alternatives = Condition[][]

export const EVERY_RECORD: Alternatives = [[]]

const DROPPED = 'dropped'
const NEVER: Test = { accepts: () => false, texts: [] }

type Reading = Test | typeof DROPPED

/** Values compare as text, since a path or a query has no other type. In a list on either side, one item is enough. */
export function equalTo(values: unknown[]): Test {
  const texts = new Set(values.map(asText))
  return { texts: [...texts], accepts: (value) => textsOf(value).some((text) => texts.has(text)) }
}

function anyOf(readings: Reading[]): Reading {
  const tests = readings.filter((reading) => reading !== DROPPED)
  if (readings.length && !tests.length) return DROPPED
  if (tests.every(({ texts }) => texts)) return equalTo(tests.flatMap(({ texts = [] }) => texts))
  return { accepts: (value) => tests.some((test) => test.accepts(value)) }
}

class Reader {
  readonly #inputs: Inputs
  readonly #purpose: Purpose

  constructor(inputs: Inputs, purpose: Purpose) {
    this.#inputs = inputs
    this.#purpose = purpose
  }

  /** The value of a text with placeholders, or else what its absence means. */
  #valueOf(written: unknown): { value: unknown } | Reading {
    const value = given(written, this.#inputs.scope)
    if (!isFromClient(written, this.#inputs)) return value === null || isBlank(value) ? NEVER : { value }
    if (isBlank(value)) return this.#purpose === 'filter' ? DROPPED : NEVER
    return this.#purpose === 'one' && Array.isArray(value) ? NEVER : { value }
  }

  test(written: unknown): Reading {
    if (Array.isArray(written)) return anyOf(written.map((item) => this.test(item)))
    const isFixed = !allPlaceholders(written).length
    if (isMatcher(written)) return isFixed ? this.#checkedBy(written) : this.#filledMatcher(written)
    if (isFixed) return equalTo([given(written, this.#inputs.scope)])
    const found = this.#valueOf(written)
    if (found === DROPPED || !('value' in found)) return found
    // Only a filter may ask for the records that lack a field. Otherwise "null" would be every missing password.
    const values = [found.value].flat()
    if (this.#purpose === 'filter' || !values.map(asText).includes('null')) return equalTo(values)
    return { accepts: (value) => value != null && equalTo(values).accepts(value) }
  }

  #checkedBy(matcher: MatcherData): Test {
    const how = { mode: 'request', scope: this.#inputs.scope } as const
    const fits = (value: unknown): boolean => !compile(matcher).check(value, [], how).length
    return { accepts: (value) => fits(value) || (Array.isArray(value) && !/Of$/.test(matcher.$is) && value.some(fits)) }
  }

  #filledMatcher(matcher: MatcherData): Reading {
    if (matcher.$is === 'anyOf') return this.test(listOf(matcher.values))
    if (matcher.$is === 'notAnyOf') {
      const readings = listOf(matcher.values).map((one) => this.test(one))
      const excluded = anyOf(readings)
      if (readings.includes(NEVER)) return NEVER
      return excluded === DROPPED ? DROPPED : { accepts: (value) => !excluded.accepts(value) }
    }
    if (matcher.$is === 'optional') {
      const inner = this.test(matcher.of)
      return inner === DROPPED || inner === NEVER
        ? inner
        : { accepts: (value) => value == null || inner.accepts(value) }
    }
    const filled: MatcherData = { $is: matcher.$is }
    let hasBound = false
    for (const [key, written] of Object.entries(matcher)) {
      const found = hasPlaceholder(written) ? this.#valueOf(written) : undefined
      if (!found) filled[key] = written
      else if (found !== DROPPED) {
        if (!('value' in found)) return NEVER
        filled[key] = this.#bound(matcher.$is, written as string, found.value)
        hasBound = true
      }
    }
    if (!hasBound) return DROPPED
    const test = this.#checkedBy(filled)
    return matcher.$is === 'float' ? { accepts: (value) => test.accepts(fromText(value, 'number')) } : test
  }

  #bound($is: string, written: string, value: unknown): unknown {
    const place = [lonePlaceholder(written)?.names[0] ?? written]
    if ($is === 'regex') {
      const textOf = (part: { text: string }): string => escapeRegex(asText(given(part.text, this.#inputs.scope)))
      return parseText(written).reduce<string>(
        (all, part) => all + (typeof part === 'string' ? part : textOf(part)),
        '',
      )
    }
    if ($is === 'date') {
      if (Number.isNaN(Date.parse(asText(value)))) throw new BadQuery(differs(place, 'a date', value))
      return asText(value)
    }
    const number = fromText(value, 'number')
    if (!isNumber(number)) throw new BadQuery(differs(place, 'a number', value))
    return rounded(number)
  }

  /** Undefined when no record can meet them. With `needsOne`, that is also so when they are all dropped. */
  conditions(written: Fields, needsOne: boolean): Condition[] | undefined {
    const conditions: Condition[] = []
    const entries = Object.entries(written)
    let dropped = 0
    for (const [name, wanted] of entries) {
      const test = this.test(wanted)
      if (test === DROPPED) dropped++
      else if (test === NEVER) return undefined
      else if (!hasPlaceholder(name)) conditions.push({ name, ...test })
      else {
        const value = given(name, this.#inputs.scope)
        const isGuesses = this.#purpose === 'one' && Array.isArray(value) && isFromClient(name, this.#inputs)
        if (isGuesses || !test.accepts(value)) return undefined
      }
    }
    return needsOne && dropped > 0 && dropped === entries.length ? undefined : conditions
  }
}

export function readConditions(written: Conditions | undefined, inputs: Inputs, purpose: Purpose): Alternatives {
  if (!written) return EVERY_RECORD
  const reader = new Reader(inputs, purpose)
  const read = listOf<Fields>(written).map((one) => reader.conditions(one, Array.isArray(written)))
  return read.filter((conditions) => conditions !== undefined)
}

const HOLDS_CONDITIONS = ['anyOf', 'notAnyOf', 'optional']
const TAKES_BOUNDS = ['integer', 'float', 'date', 'regex']

/** Whether a placeholder can stand in this matcher of a condition. */
export const takesPlaceholders = ($is: string): boolean => HOLDS_CONDITIONS.includes($is) || TAKES_BOUNDS.includes($is)

/** Conditions as a plain template, for the checks of their matchers. A bound that a request fills is left out. */
export function withoutOpenBounds(written: unknown): unknown {
  if (Array.isArray(written)) return written.map(withoutOpenBounds)
  if (!isFields(written) || !allPlaceholders(written).length) return written
  if (!isMatcher(written) || !TAKES_BOUNDS.includes(written.$is)) return mapFields(written, withoutOpenBounds)
  const literal = (text: string): string =>
    parseText(text).reduce<string>((all, part) => all + (isFields(part) ? 'x' : part), '')
  return mapFields(written, (value, key) =>
    !hasPlaceholder(value) ? value : key === 'pattern' ? literal(value) : undefined,
  )
}
