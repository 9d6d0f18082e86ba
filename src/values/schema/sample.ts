/**
 * Makes a believable value from a JSON Schema. The generator does its best with the keywords that it knows, and
 * the validator has the last word: each place that it refuses is made again in another way, and the rest stays.
 */

import { withBudget } from '../budget.ts'
import { type FieldPath, type Fields, isFields } from '../json.ts'
import { between, type Random } from '../random.ts'
import { echoOf } from './generate/echo.ts'
import { type Attempt, type Hints, PLAINEST } from './generate/place.ts'
import { makeValue } from './generate/value.ts'
import { withViolations } from './generate/violations.ts'
import type { Schema } from './structure.ts'
import { type Breach, validate } from './validate.ts'

const ROUNDS = 24
/** About how many values an answer may have beyond those that are required. */
const ALLOWANCE = 1500

const keyOf = (path: FieldPath): string => path.map((step) => `/${step}`).join('')

/** The innermost breaches are the causes. A place that keeps failing has the one around it made anew. */
function noteRefusals({ refusals }: Attempt, breaches: Breach[]): void {
  const outer = new Set(breaches.flatMap(({ path }) => path.map((_, at) => keyOf(path.slice(0, at)))))
  const refused = new Set<string>()
  for (const { path, keyword } of breaches) {
    if (outer.has(keyOf(path))) continue
    let at = /^(required|dependen|(additional|unevaluated)Prop)/.test(keyword) ? path.slice(0, -1) : path
    refused.add(keyOf(at))
    while (at.length && (refusals.get(keyOf(at)) ?? 0) >= PLAINEST) {
      at = at.slice(0, -1)
      refused.add(keyOf(at))
    }
  }
  for (const key of refused) refusals.set(key, (refusals.get(key) ?? 0) + 1)
}

function bestTry(schema: Fields, random: Random, hints: Hints): unknown {
  const seed = String(between(random, 1, 2 ** 31))
  const shift = hints.index === undefined ? between(random, 0, 4) : 0
  const attempt: Attempt = { root: schema, hints, refusals: new Map(), shift }
  const { known, index = 0, name = '' } = hints
  const place = {
    path: '',
    name,
    owner: name,
    seed,
    index,
    known,
    echo: echoOf(hints),
    allowance: ALLOWANCE,
    trail: [],
  }
  let best: { value: unknown; breaches: number } | undefined
  for (let round = 0; round < ROUNDS; round++) {
    const value = makeValue(attempt, [schema], { ...place, outermost: hints.index === undefined })
    const breaches = validate(schema, value, '')
    if (!breaches.length) return value
    if (!best || breaches.length < best.breaches) best = { value, breaches: breaches.length }
    noteRefusals(attempt, breaches)
  }
  return best?.value
}

/** A value that fits the schema, or else the one that came closest. */
export function sample(schema: Schema, random: Random, hints: Hints = {}): unknown {
  return isFields(schema)
    ? withBudget(() => bestTry(schema, random, withViolations(schema, hints)))
    : (hints.known ?? {})
}
