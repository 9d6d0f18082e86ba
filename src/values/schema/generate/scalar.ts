/** Makes a text, a number or a flag: the first of several candidates that suits the schema. */

import { believable, type ScalarType } from '../../believable/believable.ts'
import { type Field, randomOf } from '../../believable/field.ts'
import { likeExample } from '../../believable/like-example.ts'
import { isPicture, picturesFor } from '../../believable/pictures.ts'
import { spendOnText } from '../../budget.ts'
import { fromText } from '../../from-text.ts'
import { isNumber, isText } from '../../json.ts'
import { limits } from '../../limits.ts'
import { patternMaker } from '../../pattern-maker.ts'
import { between } from '../../random.ts'
import { boundsOf, keywordOf, type Shape, suits } from '../shape.ts'
import { type Attempt, type Place, refusalsAt } from './place.ts'

const TRIES = 60
const NO_HOST = /^https?:\/\/([^/]*\.)?example(\.(com|org|net))?\//
/** Beyond its least, for a pattern such as `.{1,1000000}`. */
const LONGEST_REPEAT = 10_000

function* numbersNear(wanted: number, shape: Shape, whole: boolean, field: Field): Generator<number> {
  const [minimum, maximum] = boundsOf(shape, 'minimum', 'maximum')
  const [above, below] = boundsOf(shape, 'exclusiveMinimum', 'exclusiveMaximum')
  const [lowest, highest] = [Math.max(minimum, above), Math.min(maximum, below)]
  const least = Number.isFinite(lowest) ? lowest : Math.min(0, highest - 100)
  const most = Math.min(highest, Math.max(least, 0) + 100)
  const step = Number(keywordOf(shape, 'multipleOf') ?? (whole ? 1 : Math.min(0.01, (most - least) / 10 || 1)))
  // Twelve digits hide the error of binary fractions, as in 637.0500000000001.
  const onStep = (value: number): number => Number((Math.round(value / step) * step).toPrecision(12))
  yield onStep(wanted) || step
  const random = randomOf(field)
  for (let tries = 0; tries < TRIES; tries++) yield onStep(least + random() * (most - least))
  yield* [least, most, onStep(least + step)]
}

/** Unicode classes as some of their letters, since the library does not know them. */
function withoutUnicode(pattern: string): string {
  const range = (name: string): string =>
    /^N/.test(name) ? '0-9' : name === 'Lu' ? 'A-Z' : /^Z/.test(name) ? ' ' : 'a-z'
  const classes = /\\p\{(\w+)[^}]*\}/g
  return pattern
    .replace(/\[(\\.|[^\]])*\]/g, (set) => set.replace(classes, (_, name) => range(name)))
    .replace(classes, (_, name) => `[${range(name)}]`)
    .replace(/^\\A|\\[zZ]$|(?<=\()\?<\w+>/g, '')
}

function* textsMatching(pattern: string, field: Field, least: number): Generator<string> {
  const random = randomOf(field)
  const maker = patternMaker(withoutUnicode(pattern), random)
  // Where any character will do, letters and digits read best.
  maker.defaultRange.subtract(32, 47).subtract(58, 64).subtract(91, 96).subtract(123, 126)
  maker.randInt = (from, to) => between(random, from, Math.min(to, from + LONGEST_REPEAT))
  for (let tries = 0; tries < TRIES; tries++) {
    if (tries === TRIES / 2) maker.defaultRange.add(32, 126)
    maker.max = [8, Math.max(least * 2, 16), 2][tries % 3] as number
    const text = maker.gen()
    if (text) yield* [text, text.padEnd(least, text.at(-1))]
  }
}

function* textsNear(wanted: string, shape: Shape, field: Field): Generator<string> {
  const [least, most] = boundsOf(shape, 'minLength', 'maxLength')
  if (least > limits.count) throw new Error(`"minLength" asks for more than ${limits.count}`)
  const sized = (text: string): string =>
    text
      .padEnd(least, ` ${text}`)
      .slice(0, most)
      .replace(/ $/, least < most ? '' : 's')
  const lower = wanted.toLowerCase()
  yield* [wanted, lower, lower.replace(/\W+/g, '-'), wanted.replace(/\W/g, ''), wanted.toUpperCase()].map(sized)
  yield wanted.replace(/\D/g, '').slice(-Math.min(most, 10)) || '1'
  for (const { pattern } of shape.parts) if (isText(pattern)) yield* textsMatching(pattern, field, Math.max(least, 0))
}

/** A number where either will do: some frameworks also allow each number as text. */
function typeOf(shape: Shape, refusals: number): ScalarType {
  const { types } = shape
  if (types.includes('number') && /^u?int\d+$/.test(String(keywordOf(shape, 'format')))) return 'integer'
  const order = (['integer', 'number', 'string', 'boolean'] as const).filter((type) => types.includes(type))
  return order[refusals % order.length] ?? 'string'
}

/** A value from a path or a form is text, and an id may be a number here and a text there. */
const readings = (value: unknown): unknown[] =>
  isText(value)
    ? [value, fromText(value, 'number'), fromText(value, 'boolean')]
    : isNumber(value)
      ? [value, String(value)]
      : [value]

function* candidates(attempt: Attempt, shape: Shape, place: Place): Generator<unknown> {
  const refusals = refusalsAt(attempt, place)
  const { name, owner, record, known, example, index } = place
  const format = keywordOf(shape, 'format') as string | undefined
  const seed = refusals > 1 ? `${place.seed} ${refusals}` : place.seed
  const field: Field = {
    name,
    owner,
    record,
    format,
    seed,
    turn: index + attempt.shift + Math.max(0, refusals - 1),
    now: attempt.hints.now,
    isSent: attempt.hints.side === 'request',
  }
  const type = typeOf(shape, Math.max(0, refusals - 1))

  if (!refusals && known !== undefined)
    yield* type === 'string' ? readings(known) : readings(known).sort((a, b) => Number(isText(a)) - Number(isText(b)))
  // The host of such an example has no pictures.
  if (!refusals && !field.isSent && isText(example) && NO_HOST.test(example) && isPicture(field))
    yield* picturesFor(field)
  if (!refusals && example !== undefined) {
    // A model that the bounds refuse is drawn again, before the row falls back on the example itself.
    for (let tries = 0; tries < 4 && !place.exact && !shape.values; tries++)
      yield likeExample(example, { ...field, turn: index, seed: tries ? `${seed} ${tries}` : seed })
    if (place.exact || !shape.values) yield example
  }
  const fallback = keywordOf(shape, 'default')
  const takesDefault = !index || attempt.hints.now || (isText(fallback) && !shape.values)
  if (!refusals && takesDefault && fallback != null && fallback !== '') yield fallback
  if (shape.values) {
    const filled = shape.values.filter((value) => value !== null && value !== '')
    const start = ((attempt.hints.now ? 0 : index) + refusals) % filled.length
    yield* [...filled.slice(start), ...shape.values]
    return
  }
  let wanted = believable(type, field)
  yield wanted
  if (String(wanted).startsWith('data:')) {
    yield* picturesFor(field)
    wanted = believable(type, { ...field, isSent: true })
  }
  if (typeof wanted === 'number') yield* numbersNear(wanted, shape, type === 'integer', field)
  if (typeof wanted === 'string') yield* textsNear(wanted, shape, field)
}

export function makeScalar(attempt: Attempt, shape: Shape, place: Place): unknown {
  let last: unknown = null
  for (last of candidates(attempt, shape, place)) if (suits(shape, last)) break
  if (isText(last) && last !== place.known) spendOnText(last)
  return last
}
