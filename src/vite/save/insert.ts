/** Sets a key in a data file by changing only its own text, so that the file's comments and its layout stay. */

import { dump } from 'js-yaml'
import JSON5 from 'json5'
import { isYamlFile, parseData } from '../../files/data.ts'
import { Document, originOf, type Spot } from '../../files/origins.ts'
import {
  canonical,
  copy,
  type FieldPath,
  type Fields,
  isFields,
  own,
  put,
  stringify,
  withDigits,
} from '../../values/json.ts'

export const toYaml = (value: unknown): string =>
  withDigits(value, (plain) => dump(plain, { lineWidth: -1, noRefs: true, skipInvalid: true }))

const toJson = (file: string, value: unknown): string =>
  /\.json$/i.test(file) ? stringify(value, 2) : withDigits(value, (plain) => JSON5.stringify(plain, null, 2))

/** One key and its value, in the syntax of `file`. */
export function memberText(file: string, key: string, value: unknown): string {
  const holder = { [key]: value }
  if (isYamlFile(file)) return toYaml(holder).trimEnd()
  return toJson(file, holder)
    .slice(2, -2)
    .replace(/^ {2}|,$(?!\n)/gm, '')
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

const QUOTED = /"(?:[^"\\]|\\.)*"|'[^']*'/g

const hasComment = (text: string): boolean => /(^|\s)(#|\/\/|\/\*)/.test(text.replace(QUOTED, ''))

/** Where the member that starts at `start` ends, in a YAML mapping that is written in braces. */
function endInBraces(text: string, start: number): number {
  let depth = 0
  for (const { 0: token, index } of text.slice(start).matchAll(new RegExp(`${QUOTED.source}|[[\\]{},]`, 'g'))) {
    if (!depth && /^[,}]$/.test(token)) return start + text.slice(start, start + index).trimEnd().length
    depth += /^[[{]$/.test(token) ? 1 : /^[\]}]$/.test(token) ? -1 : 0
  }
  return text.length
}

/** The same in a block. A list may stand as deep as its key. */
function endInBlock(text: string, start: number, depth: number): number {
  const after = new RegExp(`(\\n\\s*)*(\\n(?! {${depth + 1}}| {${depth}}- |\\s*\\n)|$)`).exec(text.slice(start))
  return start + (after?.index ?? 0)
}

/** The texts that may come of giving a member another value. A comment inside the old value is not to be lost. */
function replacements(document: Document, spot: Spot, key: string, value: unknown): string[] {
  const { text, file } = document
  const isYaml = isYamlFile(file)
  const start = spot.offset - (isYaml && /['"]/.test(text[spot.offset - 1] ?? '') ? 1 : 0)
  const depth = document.position(start).column - 1
  const member = indented(memberText(file, key, value), ' '.repeat(depth)).trimStart()
  const ways: [end: number, member: string][] = isYaml
    ? [
        [endInBlock(text, start, depth), member],
        [endInBraces(text, start), `${key}: ${stringify(value)}`],
      ]
    : [[spot.end as number, member]]
  return ways.flatMap(([end, written]) =>
    hasComment(text.slice(start, end)) ? [] : text.slice(0, start) + written + text.slice(end),
  )
}

/** A data file's long integers are rounded until a template asks for their digits. */
const asRead = (value: unknown): string => canonical(JSON.parse(stringify(value)))

function readsAs(file: string, text: string | undefined, expected: unknown): boolean {
  try {
    return text !== undefined && asRead(parseData(new Document(file, text)).value) === asRead(expected)
  } catch {
    return false
  }
}

/** The text with a value at `path`. Undefined unless it then reads as exactly the old data with that value. */
export function withMember(document: Document, path: FieldPath, value: unknown): string | undefined {
  const { value: root } = parseData(document)
  const [into, key] = [path.slice(0, -1), String(path.at(-1))]
  const holder = valueAt(root, into)
  if (!isFields(holder)) return into.length ? withMember(document, into, { [key]: value }) : undefined
  // The copy shares nothing, so a change that an alias would repeat elsewhere does not pass.
  const expected = copy(root)
  put(valueAt(expected, into) as Fields, key, value)
  const spot = originOf(holder)?.spot.children?.get(key)
  const texts = spot
    ? replacements(document, spot, key, value)
    : [(isYamlFile(document.file) ? intoYaml : intoJson)(document, holder, key, value)]
  return texts.find((text) => readsAs(document.file, text, expected))
}

/** The text of a file that holds just this value. The comments at its top stay. Undefined if it has others. */
export function wholeText({ file, text }: Document, value: unknown): string | undefined {
  const [top = ''] = /^([ \t]*((#|\/\/).*)?\n)*/.exec(text) ?? []
  if (hasComment(text.slice(top.length))) return undefined
  return top + (isYamlFile(file) ? toYaml(value) : `${toJson(file, value)}\n`)
}
