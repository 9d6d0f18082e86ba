/** Reads JSON and JSON5, and finds where each value was written. */
import JSON5 from 'json5'
import { nestsDeeperThan } from '../values/json.ts'
import { limits } from '../values/limits.ts'
import { messageOf } from '../values/thrown.ts'
import { type Document, Refusal, type Spot } from './origins.ts'

/** A comment, a string, a bracket or a bare word. In a valid text, commas and colons tell nothing more. */
const TOKEN =
  /\/\/.*|\/\*[\s\S]*?\*\/|"[^"\\]*(?:\\[\s\S][^"\\]*)*"|'[^'\\]*(?:\\[\s\S][^'\\]*)*'|[[\]{}]|[^\s[\]{},:/]+/g

function parse(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    // JSON5 reads all JSON too, but many times slower.
    return JSON5.parse(text)
  }
}

function keyOf(token: string): string {
  if (!token.includes('\\')) return /^["']/.test(token) ? token.slice(1, -1) : token
  return Object.keys(parse(`{${token}:0}`) as object)[0] as string
}

/** The parser gives no positions, so they are read from the text that it has accepted. */
function spotsIn(text: string): Spot {
  const tokens = new RegExp(TOKEN)
  const take = (): RegExpExecArray | null => {
    let token = tokens.exec(text)
    while (token?.[0][0] === '/') token = tokens.exec(text)
    return token
  }
  const readValue = ({ 0: token, index }: RegExpExecArray, offset = index): Spot => {
    if (token !== '{' && token !== '[') return { offset, end: index + token.length }
    const children = new Map<string, Spot>()
    for (;;) {
      const next = take() as RegExpExecArray
      if (next[0] === '}' || next[0] === ']') return { offset, end: next.index + 1, children }
      if (token === '{') children.set(keyOf(next[0]), readValue(take() as RegExpExecArray, next.index))
      else children.set(String(children.size), readValue(next))
    }
  }
  const first = take()
  return first ? readValue(first) : { offset: 0 }
}

function valueIn(document: Document): unknown {
  try {
    return parse(document.text)
  } catch (error) {
    if (!document.text.replace(/\/\/.*|\/\*[\s\S]*?(\*\/|$)/g, '').trim()) return undefined
    const { lineNumber = 1, columnNumber = 1 } = error as { lineNumber?: number; columnNumber?: number }
    const reason = messageOf(error).replace(/^JSON5: | at \d+:\d+$/g, '')
    const remedy = 'Look for a missing comma, quote or bracket here or just before.'
    throw Refusal.at(document, document.offset(lineNumber, columnNumber), `This is not valid JSON5: ${reason}.`, remedy)
  }
}

export function parseJson5(document: Document): { value: unknown; spot: Spot } {
  const value = valueIn(document)
  if (nestsDeeperThan(value, limits.nesting)) {
    throw Refusal.at(document, 0, `The file nests more than ${limits.nesting} deep.`, 'Make it flatter.')
  }
  return { value, spot: spotsIn(document.text) }
}
