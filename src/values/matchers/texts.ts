import { kit } from '../../kits/registry.ts'
import { between, type Random } from '../random.ts'
import { messageOf } from '../thrown.ts'
import { sentence, uuid, words } from '../words.ts'
import type { Rule } from './rule.ts'
import type { MatcherData } from './types.ts'

const wholes = new WeakMap<MatcherData, RegExp>()

function whole(matcher: MatcherData): RegExp {
  const flags = String(matcher.flags ?? '').replace(/[gym]/g, '')
  const known = wholes.get(matcher) ?? new RegExp(`^(?:${new RegExp(matcher.pattern as string, flags).source})$`, flags)
  wholes.set(matcher, known)
  return known
}

export const regex: Rule = {
  keys: ['pattern', 'flags'],
  type: 'string',
  problem(matcher) {
    if (typeof matcher.pattern !== 'string') return 'Give it a "pattern", in quotes.'
    try {
      return void whole(matcher)
    } catch (error) {
      return `Mend the pattern. ${messageOf(error)}.`
    }
  },
  make: (matcher, { random }) => kit('regex')(whole(matcher), random),
  accepts: (matcher, value: string) => whole(matcher).test(value),
  describe: ({ pattern }) => `text that matches /${pattern}/`,
}

const paragraph = (random: Random): string => Array.from({ length: 4 }, () => sentence(random)).join(' ')

const TEXTS: Record<string, (random: Random) => string> = {
  word: (random) => words(random, 1),
  words: (random) => words(random, between(random, 2, 4)),
  sentence,
  paragraphs: (random) => [0, 1, 2].map(() => paragraph(random)).join('\n\n'),
}

export const text: Rule = {
  keys: ['type'],
  type: 'string',
  problem: ({ type = 'words' }) =>
    Object.hasOwn(TEXTS, type) ? undefined : 'The types are word, words, sentence and paragraphs.',
  make: ({ type = 'words' }, { random }) => TEXTS[type]?.(random),
  accepts: ({ type }, value: string) => type !== 'word' || /^\S+$/.test(value),
  describe: ({ type }) => (type === 'word' ? 'one word' : 'text'),
}

function patterned(description: string, pattern: RegExp, make: (random: Random) => string): Rule {
  return {
    keys: [],
    type: 'string',
    make: (_, { random }) => make(random),
    accepts: (_, value: string) => pattern.test(value),
    describe: () => description,
  }
}

export const name: Rule = patterned('a name', /\p{L}/u, (random) => kit('fake')('name', random))
export const address: Rule = patterned('an address', /\S/, (random) => kit('fake')('address', random))
export const email: Rule = patterned('an email address', /^[^\s@]+@[^\s@.]+(\.[^\s@.]+)+$/, (random) =>
  kit('fake')('email', random),
)
export const phone: Rule = patterned('a phone number', /^\+?(?=(\D{0,3}\d){5})[\d\s().x-]+$/, (random) =>
  kit('fake')('phone', random),
)
export const uuid4: Rule = patterned(
  'a UUID of version 4',
  /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/i,
  uuid,
)
