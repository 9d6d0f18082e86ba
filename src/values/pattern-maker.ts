/** randexp, within the limits of generation. Only the lazy libraries import this. */
import RandExp from 'randexp'
import { spend } from './budget.ts'
import { LimitError, limits } from './limits.ts'
import { between, type Random } from './random.ts'

/** What one character or group of a pattern costs, in values. */
const STEP = 0.25
/** For one text. A repeat's length is known only at its end, which may never come. */
const MOST_STEPS = 4 * limits.count

export function patternMaker(pattern: RegExp | string, random: Random): RandExp {
  const maker = new RandExp(pattern)
  maker.randInt = (least, most) => between(random, least, most)
  // Repeats inside repeats multiply, and only `_gen` sees each of them.
  const step = maker._gen.bind(maker)
  let [depth, steps] = [0, 0]
  maker._gen = (token, groups) => {
    steps = depth++ ? steps + 1 : 0
    spend(STEP)
    const text = step(token, groups)
    depth--
    if (text.length <= limits.count && steps <= MOST_STEPS) return text
    throw new LimitError(`${pattern} makes more than ${limits.count} characters, which is the limit`)
  }
  return maker
}
