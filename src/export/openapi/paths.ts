/** A contract's path as OpenAPI's path templates. */
import { parse } from 'path-to-regexp'
import type { PathPattern } from '../../contract/path.ts'

const literal = (text: string): string => text.replace(/[{}?#]/g, encodeURIComponent)

/** Empty unless all that varies in the pattern stands in a group. */
function ofRegex({ text, keys }: PathPattern): string[] {
  let template = ''
  let depth = 0
  let index = 0
  for (const [piece] of text.replace(/\/\?$/, '').matchAll(/\\.|\[(?:\\.|[^\]])*\]|\((?:\?<\w+>|\?)?|:\w+|./gs)) {
    const isGroup = /^\((\?<\w+>)?$/.test(piece) || (!depth && piece === `:${keys[index]}`)
    if (!depth && isGroup) template += `{${keys[index]}}`
    else if (!depth && /^(\\\w|[[(*+?{|])/.test(piece)) return []
    else if (!depth) template += literal(piece.replace(/^\\/, ''))
    index += Number(isGroup)
    depth += piece[0] === '(' ? 1 : piece === ')' ? -1 : 0
  }
  return template.startsWith('/') ? [template] : []
}

/** A path parameter cannot be optional there, so each optional part gives one more template. */
export function templatesOf(path: PathPattern): string[] {
  if (path.regex) return ofRegex(path)
  const tokens = parse(path.text)
  const optional = tokens.filter((token) => typeof token !== 'string' && /[?*]/.test(token.modifier))
  return Array.from({ length: optional.length + 1 }, (_, kept) => {
    const pieces = tokens.map((token) => {
      if (typeof token === 'string') return literal(token)
      if (optional.indexOf(token) >= kept) return ''
      return literal(token.prefix) + (token.pattern && `{${token.name}}`) + literal(token.suffix)
    })
    return pieces.join('').replace(/^\/?/, '/')
  })
}

export const namesIn = (template: string): string[] => template.match(/(?<=\{)[^}]+/g) ?? []

/** Templates that differ only in their names are one path to OpenAPI. */
export const outlineOf = (template: string): string => template.replace(/\{[^}]+\}/g, '{}')
