import { parse, type ValueNode } from '@humanwhocodes/momoa'
import JSON5 from 'json5'
import { nestsDeeperThan } from '../values/json.ts'
import { limits } from '../values/limits.ts'
import { messageOf } from '../values/thrown.ts'
import { type Document, Refusal, type Spot } from './origins.ts'

function spotOf(node: ValueNode, offset = node.loc.start.offset): Spot {
  if (node.type === 'Array')
    return { offset, children: new Map(node.elements.map(({ value }, at) => [String(at), spotOf(value)])) }
  if (node.type !== 'Object') return { offset }
  const members = node.members.map(
    ({ name, value }) =>
      [name.type === 'String' ? name.value : name.name, spotOf(value, name.loc.start.offset)] as const,
  )
  return { offset, children: new Map(members) }
}

function valueIn(document: Document): unknown {
  try {
    return JSON.parse(document.text)
  } catch {
    // JSON5 reads all JSON too, but many times slower.
  }
  try {
    return JSON5.parse(document.text)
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
  try {
    return { value, spot: spotOf(parse(document.text, { mode: 'json5' }).body) }
  } catch {
    // Only the positions come from this second parser, so a file that it refuses still loads.
    return { value, spot: { offset: 0 } }
  }
}
