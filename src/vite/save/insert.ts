/** Adds a scenario to a data file by inserting text, so that its comments and its layout stay. */

import JSON5 from 'json5'
import type { Source } from '../../contract/types.ts'
import { isYamlFile, parseData } from '../../files/data.ts'
import { Document, originOf, type Spot } from '../../files/origins.ts'
import {
  canonical,
  copy,
  type FieldPath,
  type Fields,
  isFields,
  own,
  stringify,
  walk,
  withDigits,
} from '../../values/json.ts'
import { toYaml } from './templates.ts'

/** One key and its value, in the syntax of `file`. */
export function memberText(file: string, key: string, value: unknown): string {
  const holder = { [key]: value }
  if (isYamlFile(file)) return toYaml(holder).trimEnd()
  const text = /\.json$/i.test(file)
    ? stringify(holder, 2)
    : withDigits(holder, (plain) => JSON5.stringify(plain, null, 2))
  return text.slice(2, -2).replace(/^ {2}|,$(?!\n)/gm, '')
}

const indented = (text: string, indent: string): string => text.replace(/^(?=.)/gm, indent)

const valueAt = (root: unknown, path: FieldPath): unknown => path.reduce(own, root)

/** After the last line of the block mapping that has a key at `offset`. */
function intoBlock(document: Document, offset: number, member: string): string {
  const { line, column } = document.position(offset)
  const lines = document.text.split('\n')
  // The offset of a quoted key is past its quote.
  const depth = column - (/['"]/.test(document.text[offset - 1] ?? '') ? 2 : 1)
  let end = line
  for (let at = line; at < lines.length; at++) {
    const text = lines[at] as string
    const indent = text.search(/\S/)
    if (indent < 0 || (text[indent] === '#' && indent <= depth)) continue
    if (indent < depth || /^(---|\.\.\.)(\s|$)/.test(text)) break
    end = at + 1
  }
  return lines.toSpliced(end, 0, indented(member, ' '.repeat(depth))).join('\n')
}

function intoYaml(document: Document, holder: unknown, key: string, value: unknown): string | undefined {
  const { text, file } = document
  const [first] = originOf(holder)?.spot.children?.values() ?? []
  if (!first) return undefined
  const brace = /\{\s*['"]?$/.exec(text.slice(Math.max(0, first.offset - 200), first.offset))?.[0]
  if (!brace) return intoBlock(document, first.offset, memberText(file, key, value))
  const at = first.offset - brace.length + 1
  return `${text.slice(0, at)} ${stringify({ [key]: value }).slice(1, -1)},${text.slice(at)}`
}

function intoJson(document: Document, holder: unknown, key: string, value: unknown): string {
  const { text, file } = document
  const spot = originOf(holder)?.spot as Required<Spot>
  const last = [...spot.children.values()].sort((a, b) => a.offset - b.offset).at(-1)
  const [indent = ''] = /^\s*/.exec(document.line(document.position((last ?? spot).offset).line)) ?? []
  const member = `\n${indented(memberText(file, key, value), indent)}`
  if (!last) return text.slice(0, spot.end - 1) + member + text.slice(spot.end - 1)
  const end = last.end as number
  // A comment at the end of the last member's line stays with that member.
  const [tail = '', comma = ''] = /^ *(,?) *(?:\/\/.*)?(?=\n)/.exec(text.slice(end)) ?? []
  return `${text.slice(0, end)}${comma ? '' : ','}${tail}${member}${comma}${text.slice(end + tail.length)}`
}

/** Undefined unless the new text reads as exactly the old data plus the scenario. */
export function insertScenario(
  document: Document,
  { line, column }: Source,
  name: string,
  overlay: Fields,
): string | undefined {
  try {
    const { value: root } = parseData(document)
    const offset = document.offset(line, column)
    let path: FieldPath | undefined
    walk(root, (value, at) => {
      if (own(value, 'request') && originOf(value)?.spot.offset === offset) path ??= at
    })
    if (!path) return undefined
    const hasScenarios = isFields(valueAt(root, [...path, 'scenarios']))
    const into = hasScenarios ? [...path, 'scenarios'] : path
    const [key, value] = hasScenarios ? [name, overlay] : ['scenarios', { [name]: overlay }]
    const text = (isYamlFile(document.file) ? intoYaml : intoJson)(document, valueAt(root, into), key, value)
    // The copy shares nothing, so an insertion that an alias would repeat elsewhere does not pass.
    const expected = copy(root)
    // A data file's long integers are rounded until a template asks for their digits.
    Object.assign(valueAt(expected, into) as Fields, JSON.parse(stringify({ [key]: value })))
    return text && canonical(parseData(new Document(document.file, text)).value) === canonical(expected)
      ? text
      : undefined
  } catch {
    return undefined
  }
}
