/** Writes a contract that holds functions as TypeScript. */

import type { Document } from '../../files/origins.ts'
import { type Fields, isFields, walk } from '../../values/json.ts'
import { isMatcher } from '../../values/matchers/define.ts'
import { Link } from '../link.ts'
import { withOurNames } from './body-names.ts'
import { FUNCTIONS } from './run.ts'
import { needsOf } from './scope.ts'

const WIDEST_LINE = 90

export function functionsIn(contract: unknown): string[] {
  const sources: string[] = []
  walk(contract, (value) => {
    if (typeof value === 'function') sources.push(String(value))
  })
  return sources
}

const quoted = (text: string): string =>
  `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`

function keyText(key: string): string {
  if (key === '__proto__') return `[${quoted(key)}]`
  return /^[a-z_$][\w$]*$/i.test(key) ? key : quoted(key)
}

function argumentsOf({ $is, ...keys }: Fields): unknown[] | undefined {
  if (keys.values) return [keys.values]
  if ($is === 'regex') return keys.flags ? undefined : [keys.pattern]
  return [keys.fn ?? keys.path ?? keys].filter((given) => !isFields(given) || Object.keys(given).length)
}

export function toTypeScript(entry: Fields, file: string, document: Document): string {
  const { statements, free } = needsOf(functionsIn(entry), document)
  const imports = new Set(['defineContracts', ...[...free].filter((name) => Object.hasOwn(FUNCTIONS, name))])
  const print = (value: unknown, indent: string): string => {
    if (typeof value === 'function') return withOurNames(`(${value})`).slice(1, -1)
    if (typeof value === 'string' || value instanceof Link)
      return quoted(typeof value === 'string' ? value : value.from(file))
    if (typeof value !== 'object' || value === null) return String(value)
    // A helper of the file's own may have taken a builder's name. The matcher is then written as data.
    const isTaken =
      isMatcher(value) && !free.has(value.$is) && statements.some((text) => new RegExp(`\\b${value.$is}\\b`).test(text))
    const given = isMatcher(value) && !isTaken ? argumentsOf(value as unknown as Fields) : undefined
    if (given && isMatcher(value)) {
      imports.add(value.$is)
      return `${value.$is}(${given.map((item) => print(item, indent)).join(', ')})`
    }
    const inner = `${indent}  `
    const items = Array.isArray(value)
      ? value.map((item) => print(item, inner))
      : Object.entries(value).flatMap(([key, item]) =>
          item === undefined ? [] : `${keyText(key)}: ${print(item, inner)}`,
        )
    const [open, close, pad] = Array.isArray(value) ? ['[', ']', ''] : ['{', '}', items.length ? ' ' : '']
    const line = open + pad + items.join(', ') + pad + close
    if (indent.length + line.length <= WIDEST_LINE && !line.includes('\n')) return line
    return `${open}\n${items.map((item) => `${inner}${item},\n`).join('')}${indent}${close}`
  }
  const contract = `export default defineContracts(${print(entry, '')})\n`
  return [
    `import { ${[...imports].sort().join(', ')} } from 'entente'`,
    ...statements.map(withOurNames),
    contract,
  ].join('\n\n')
}
