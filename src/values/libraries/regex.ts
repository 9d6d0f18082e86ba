/** Text that a regular expression matches, from randexp. */
import RandExp from 'randexp'
import { limits } from '../limits.ts'
import { between, type Random } from '../random.ts'

const TRIES = 500

export function textMatching(pattern: RegExp, random: Random): string {
  const maker = new RandExp(pattern)
  let draws = 0
  maker.randInt = (least, most) => {
    if (++draws > limits.generated || least > limits.count) throw new Error(`${pattern} makes too long a text`)
    return between(random, least, most)
  }
  // The library ignores lookarounds and word boundaries, so each text is checked.
  for (let tries = 0; tries < TRIES; tries++) {
    maker.max = tries < TRIES / 2 ? 8 : 24
    const text = maker.gen()
    if (pattern.test(text)) return text
  }
  throw new Error(`no text was found for ${pattern}: give one with { $is: value, stub, test }`)
}
