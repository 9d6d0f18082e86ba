/** The parts of a recorded request that its agreement can ask for. */
import { unescape as percentDecoded } from 'node:querystring'
import { singular } from '../../contract/singular.ts'
import { isCacheBuster } from '../../import/har/entry.ts'
import { variableName } from '../../import/names.ts'
import { asText, canonical, isFields, isText, own, showPath, walk } from '../../values/json.ts'
import { holdsReserved } from '../../values/template/inert.ts'
import { hasPlaceholder } from '../../values/template/placeholder.ts'
import type { Credentials } from './credentials.ts'

export interface Condition {
  /** The condition's place in the request, such as `['body', 'user', 'name']`. */
  path: string[]
  /** The same as text. */
  field: string
  value: unknown
  /** Why the next such request will most likely have another value. */
  varies?: string
}

/** What was found in a part of a request: the conditions, and the fields that hold a credential. */
export interface Found {
  conditions: Condition[]
  redacted: string[]
}

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i
const MOMENT = /^(\d{4}-\d\d-\d\d[T ]\d\d:\d\d|1\d{9}(\d{3})?$|0\.\d{8,}$)/

const isFile = (value: unknown): boolean =>
  isText(own(value, 'name')) && isText(own(value, 'type')) && typeof own(value, 'size') === 'number'

function whyItVaries(name: string, value: unknown, isInQuery: boolean): string | undefined {
  if ([value].flat().some(isFile)) return 'a file'
  if (isInQuery && isCacheBuster(name, asText(value))) return 'a cache buster'
  if (MOMENT.test(asText(value)) || /^(nonce|rand(om)?|r|request_?id)$/i.test(name)) return 'new each time'
  const isSearch = isInQuery && /^(q|query|search|term|keywords?|text)$/i.test(name)
  return isText(value) && (isSearch || /\s/.test(value.trim()) || value.length > 60) ? 'free text' : undefined
}

/** Whether a contract would read it as more than data. */
function isTemplate(value: unknown): boolean {
  let found = holdsReserved(value)
  walk(value, (item, path) => (found ||= hasPlaceholder(item) || (item === null && String(path.at(-1)).includes(':'))))
  return found
}

/** An object gives a condition for each of its fields, at any depth. A list is one condition. */
export function conditionsIn(data: unknown, root: string, credentials: Credentials): Found {
  const found: Found = { conditions: [], redacted: [] }
  const visit = (value: unknown, masked: unknown, path: string[]): void => {
    const name = path.at(-1) as string
    const field = credentials.text(showPath(path))
    if (isFields(value) && !isFile(value) && isFields(masked)) {
      for (const key of Object.keys(value)) if (key !== '$is') visit(value[key], own(masked, key), [...path, key])
    } else if (root === 'query' ? credentials.isInQuery(name, value) : canonical(value) !== canonical(masked))
      found.redacted.push(field)
    else if (!isTemplate({ [name]: value }))
      found.conditions.push({ path, field, value, varies: whyItVaries(name, value, root === 'query') })
  }
  // A body of text has no fields by which to tell a credential.
  if (typeof data === 'object' && data !== null) visit(data, root === 'query' ? data : credentials.data(data), [root])
  return found
}

/** One step of a path. */
export interface Segment {
  text: string
  /** The name of the parameter that can stand in its place. */
  parameter?: string
  isSecret?: boolean
}

const isId = (segment: string): boolean =>
  /^\d+$/.test(segment) ||
  UUID.test(segment) ||
  (/^[\w-]{12,}$/.test(segment) && /\d.*\d/.test(segment) && !/-[a-z]+-/.test(segment))

export function segmentsOf(path: string, credentials: Credentials): Segment[] {
  const texts = path.split('/')
  const names = new Set<string>()
  return texts.map((text, at) => {
    if (credentials.isInSegment(text)) return { text, parameter: `secret${at}`, isSecret: true }
    if (!isId(text)) return { text }
    const before = percentDecoded(texts[at - 1] ?? '')
    const wanted =
      texts.slice(at + 1).some(isId) && /^[a-z]/i.test(before) ? `${variableName(singular(before))}Id` : 'id'
    const parameter = names.has(wanted) ? `${wanted}${at}` : wanted
    names.add(parameter)
    return { text, parameter }
  })
}
