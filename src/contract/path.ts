/** Paths as the router needs them, and the plain ones that most agreements have. */

export interface PathPattern {
  /** As shown to people. For a path that is no regex, in the syntax of path-to-regexp 6. */
  text: string
  regex: boolean
  /** Tested against the path as it is in the URL, and then with escapes undone. */
  test: RegExp
  /** One name for each group of `test`. */
  keys: string[]
  /** The leading segments that every match has, in lower case. `null` stands for any one segment. */
  segments: (string | null)[]
  /** Whether a match may have more segments than those. */
  open: boolean
  /** `segments` says all that `test` does. */
  plain?: boolean
}

export interface WrittenPath {
  pattern: PathPattern
  host?: string
  query: string
}

export function splitOrigin(written: string): { host?: string; rest: string } {
  const [, host, rest = ''] = /^(?:(?:http|ws)s?:\/\/([^/?#]+))?(.*)$/is.exec(written.trim()) ?? []
  return { host: host?.toLowerCase(), rest: host ? rest.replace(/#.*/s, '') : rest }
}

export function hostOf(written: unknown): string | undefined {
  return typeof written === 'string' ? (splitOrigin(written).host ?? written.trim().toLowerCase()) : undefined
}

export function joinPaths(prefix: string, path: string): string {
  const rest = path.replace(/^\/+/, '')
  const head = prefix.endsWith('/') ? prefix.slice(0, -1) : prefix
  if (!head && /^(\{\/|\(\.\*\))/.test(path)) return path
  return rest ? `${head}/${rest}` : head || '/'
}

/** Undoes each escape of a sign that may stand in a path as itself, so that `%40` and `@` are the same. */
export function plainSpelling(path: string): string {
  if (!path.includes('%')) return path
  return path.replace(/%[2-7][\da-f]/gi, (escaped) => {
    const sign = decodeURIComponent(escaped)
    return /[\w!$&'()*+,.:;=@[\]^|~-]/.test(sign) ? sign : escaped
  })
}

export function segmentsOf(path: string): string[] {
  const segments = plainSpelling(path).toLowerCase().split('/').slice(1)
  while (segments.at(-1) === '') segments.pop()
  return segments
}

/** Whether each segment is text or one whole parameter, as in most paths. */
export function isPlainPath(written: unknown): written is string {
  return typeof written === 'string' && /^(\/(:\w+|[\w.~-]+))+$/.test(written)
}

/** Most paths are never asked for, so each compiles its regex at its first request. */
class PlainPath implements PathPattern {
  readonly text: string
  readonly regex = false
  readonly keys: string[]
  readonly segments: (string | null)[]
  readonly open = false
  readonly plain = true
  #test?: RegExp

  constructor(text: string) {
    this.text = text
    this.keys = text.match(/(?<=:)\w+/g) ?? []
    this.segments = segmentsOf(text).map((segment) => (segment[0] === ':' ? null : segment))
  }

  get test(): RegExp {
    return (this.#test ??= new RegExp(
      `^${this.text.replaceAll('.', '\\.').replace(/:\w+/g, '([^/#?]+?)')}[/#?]?$`,
      'i',
    ))
  }
}

export const plainPath = (text: string): PathPattern => new PlainPath(text)

/** Text with a malformed escape stays as it is. */
export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}
