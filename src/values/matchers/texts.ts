/** Matchers of text. */
import { library } from '../lazy.ts'
import { between, type Random } from '../random.ts'
import type { Traits } from '../template/template.ts'
import { messageOf } from '../thrown.ts'
import { sentence, uuid, words } from '../words.ts'
import { defineMatcher, type Matcher } from './define.ts'

interface Pattern {
  pattern: string
  flags?: string
}

const wholes = new WeakMap<Pattern, RegExp>()

function whole(options: Pattern): RegExp {
  const flags = String(options.flags ?? '').replace(/[gym]/g, '')
  const known = wholes.get(options) ?? new RegExp(`^(?:${new RegExp(options.pattern, flags).source})$`, flags)
  wholes.set(options, known)
  return known
}

/** The pattern is for the whole string. */
export const regex: (pattern: string | RegExp) => Matcher<string> = defineMatcher<Pattern>('regex', {
  keys: {
    pattern: { about: 'A regular expression for the whole string.', schema: { type: 'string' }, required: true },
    flags: { about: 'Such as i.', schema: { type: 'string' } },
  },
  fromArguments: (pattern: string | RegExp) =>
    typeof pattern === 'string'
      ? { pattern }
      : { pattern: pattern.source, ...(pattern.flags && { flags: pattern.flags }) },
  problem(options) {
    if (typeof options.pattern !== 'string') return 'Give it a "pattern", in quotes.'
    try {
      return void whole(options)
    } catch (error) {
      return `Mend the pattern. ${messageOf(error)}.`
    }
  },
  traits: () => ({ type: 'string', library: 'regex' }),
  make: (options, { random }) => library('regex').textMatching(whole(options), random),
  accepts: (options, value: string) => whole(options).test(value),
  expected: ({ pattern }) => `text that matches /${pattern}/`,
  // A schema's pattern has no flags, and without them it would refuse too much.
  describe: ({ pattern, flags }) => ({ type: 'string', pattern: flags ? undefined : `^(?:${pattern})$` }),
})

const paragraph = (random: Random): string => Array.from({ length: 4 }, () => sentence(random)).join(' ')

const TEXTS = {
  word: (random: Random): string => words(random, 1),
  words: (random: Random): string => words(random, between(random, 2, 4)),
  sentence,
  paragraphs: (random: Random): string => [0, 1, 2].map(() => paragraph(random)).join('\n\n'),
}

type TextOptions = { type?: keyof typeof TEXTS }
type Text = (options?: TextOptions | TextOptions['type']) => Matcher<string>

export const text: Text = defineMatcher<TextOptions>('text', {
  keys: { type: { about: 'How much text to make.', schema: { enum: Object.keys(TEXTS), default: 'words' } } },
  fromArguments: (given?: string | object) => (typeof given === 'string' ? { type: given } : given),
  problem: ({ type = 'words' }) =>
    Object.hasOwn(TEXTS, type) ? undefined : 'The types are word, words, sentence and paragraphs.',
  traits: ({ type }) => ({ type: 'string', prose: type !== 'word' }),
  make: ({ type = 'words' }, { random }) => TEXTS[type](random),
  accepts: ({ type }, value: string) => type !== 'word' || /^\S+$/.test(value),
  expected: ({ type }) => (type === 'word' ? 'one word' : 'text'),
  describe: () => ({ type: 'string' }),
})

type Plain = () => Matcher<string>

function faked(
  kind: 'name' | 'email' | 'phone' | 'address',
  expected: string,
  pattern: RegExp,
  { format, prose }: Pick<Traits, 'prose'> & { format?: string } = {},
): Plain {
  return defineMatcher(kind, {
    keys: {},
    traits: () => ({ type: 'string', prose, library: 'faker' }),
    make: (_, { random }) => library('faker').fake(kind, random),
    accepts: (_, value: string) => pattern.test(value),
    expected: () => expected,
    describe: () => ({ type: 'string', format }),
  })
}

export const name: Plain = faked('name', 'a name', /\p{L}/u, { prose: true })
export const address: Plain = faked('address', 'an address', /\S/, { prose: true })
export const email: Plain = faked('email', 'an email address', /^[^\s@]+@[^\s@.]+(\.[^\s@.]+)+$/, { format: 'email' })
export const phone: Plain = faked('phone', 'a phone number', /^\+?(?=(\D{0,3}\d){5})[\d\s().x-]+$/)

export const uuid4: Plain = defineMatcher('uuid4', {
  keys: {},
  traits: () => ({ type: 'string' }),
  make: (_, { random }) => uuid(random),
  accepts: (_, value: string) => /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/i.test(value),
  expected: () => 'a UUID of version 4',
  describe: () => ({ type: 'string', format: 'uuid' }),
})
