/** Paths beyond the plain ones: the rest of path-to-regexp's syntax, regexes, lists and whole URLs. */

import { type Key, parse, type Token, tokensToRegexp } from 'path-to-regexp'
import { isRegExp } from '../values/json.ts'
import { isMatcher } from '../values/matchers/define.ts'
import {
  isPlainPath,
  joinPaths,
  type PathPattern,
  plainPath,
  plainSpelling,
  segmentsOf,
  splitOrigin,
  type WrittenPath,
} from './path.ts'

/** Throws when the path cannot be parsed. */
export function readPath(written: unknown, prefix: string): WrittenPath {
  if (isPlainPath(written) && isPlainPath(prefix + written)) return { pattern: plainPath(prefix + written), query: '' }
  if (isRegExp(written)) return { pattern: regexPath(written.source, written.flags, prefix), query: '' }
  if (isMatcher(written) && written.$is === 'regex') {
    // `partial` marks a RegExp that the loader turned into data: it keeps its own anchors.
    const inner = String(written.pattern).replace(/^\^|(?<!\\)\$$/g, '')
    const source = written.partial ? written.pattern : inner.includes('|') ? `^(?:${inner})$` : `^${inner}$`
    return { pattern: regexPath(String(source), String(written.flags ?? ''), prefix), query: '' }
  }
  const { host, rest } = splitOrigin(Array.isArray(written) ? written.join('/') : String(written))
  // A "?" after a parameter makes it optional, unless a key and "=" follow.
  const start = rest.search(/(?<![\\(])\?(?=[^/?=()]+=)|(?<!:\w{1,99}|[\\()}\]*+.]|\([^)]{0,200})\?/)
  const path = joinPaths(prefix, start < 0 ? rest : rest.slice(0, start))
  return {
    pattern: textPath(path.replace(/\/\*{1,2}(?=\/|$)/g, '/(.*)')),
    host,
    query: start < 0 ? '' : rest.slice(start + 1),
  }
}

/** Makes text safe to put in a path as itself. */
export function escapePath(text: string): string {
  return text.replace(/[:*+?(){}\\]/g, '\\$&')
}

/** As a URL would hold it. */
function encode(text: string): string {
  return plainSpelling(text).replace(/[^!-~]+|["<>`{}]/g, (part) => encodeURIComponent(part))
}

function textPath(text: string): PathPattern {
  if (isPlainPath(text)) return plainPath(text)
  const tokens = parse(text)
  const keys: Key[] = []
  const test = tokensToRegexp(tokens, keys, { encode })
  return {
    text,
    regex: false,
    test,
    keys: keys.map((key) => String(key.name)),
    ...outline(tokens),
  }
}

const WILD = '\0'
const NEVER_A_SLASH = /^(\[\^\\\/.*\]\+\?|(\\[dw.-]|\[(\w-\w|[\w.]|\\[dw.-])+-?\]|[\w|+*?{},-])+)$/

function outline(tokens: Token[]): Pick<PathPattern, 'segments' | 'open'> {
  let text = ''
  for (const [at, token] of tokens.entries()) {
    if (typeof token === 'string') text += encode(token)
    else if (!token.modifier && token.pattern.length < 60 && NEVER_A_SLASH.test(token.pattern)) {
      text += token.prefix + WILD + token.suffix
    } else {
      const startsSegment = (next: Token): boolean => (typeof next === 'string' ? next : next.prefix)[0] === '/'
      return leadingSegments(tokens.slice(at).every(startsSegment) ? `${text}/` : text)
    }
  }
  return { segments: segmentsOf(text).map((part) => (part.includes(WILD) ? null : part)), open: false }
}

/** The segments of `text` that a slash has ended. */
function leadingSegments(text: string): Pick<PathPattern, 'segments' | 'open'> {
  const whole = segmentsOf(text.slice(0, text.lastIndexOf('/') + 1))
  return { segments: whole.map((part) => (part.includes(WILD) ? null : part)), open: true }
}

function regexPath(source: string, flags: string, prefix: string): PathPattern {
  const outer = prefix ? textPath(prefix) : undefined
  const head = outer && tokensToRegexp(parse(prefix), [], { encode, strict: true }).source.slice(0, -1)
  const full = head ? `${head}(?:${source[0] === '^' ? source.slice(1) : `.*?(?:${source})`})` : source
  const test = new RegExp(full, flags.replace(/[gy]/g, ''))
  const groups = (new RegExp(`${source}|`, test.flags).exec('')?.length ?? 1) - 1
  const literal = source.includes('|') ? null : /^\^((?:(?:\\?\/|[\w-])(?![?*{]))*)/.exec(source)
  return {
    text: prefix + source.replace(/^\^|\$$/g, '').replaceAll('\\/', '/'),
    regex: true,
    test,
    keys: [...(outer?.keys ?? []), ...Array.from({ length: groups }, (_, at) => String(at))],
    segments: outer?.segments.slice(0, -1) ?? leadingSegments(literal?.[1]?.replaceAll('\\', '') ?? '').segments,
    open: true,
  }
}
