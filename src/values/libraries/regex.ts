/** Text that a regular expression matches, from randexp. */
import { patternMaker } from '../pattern-maker.ts'
import type { Random } from '../random.ts'

const TRIES = 500

export function textMatching(pattern: RegExp, random: Random): string {
  const maker = patternMaker(pattern, random)
  // The library ignores lookarounds and word boundaries, so each text is checked.
  for (let tries = 0; tries < TRIES; tries++) {
    maker.max = tries < TRIES / 2 ? 8 : 24
    const text = maker.gen()
    if (pattern.test(text)) return text
  }
  throw new Error(`no text was found for ${pattern}: give one with { $is: value, stub, test }`)
}
