/** Writes contracts for the page, with one copy of each schema file. `wire.ts` reads them. */

import type { Fields } from '../../values/json.ts'
import { sharedFilesOf } from '../../values/schema/ref.ts'
import { mapSchema } from '../../values/schema/structure.ts'
import type { Wire } from './wire.ts'

function positionIn(list: Map<unknown, number>, value: unknown): number {
  if (!list.has(value)) list.set(value, list.size)
  return list.get(value) as number
}

/** Descriptions are much of a large API's bytes, and nothing in the page reads them. */
const withoutProse = (schema: unknown): unknown => mapSchema(schema, ({ description: _, ...node }) => node)

export function toWire(entries: unknown[]): { wire: Wire; functions: object[] } {
  const functions = new Map<unknown, number>()
  const defs = new Map<Fields, number>()
  const text = JSON.stringify(entries, function (this: unknown, key, value) {
    if (typeof value === 'function') return { $is: 'function', at: positionIn(functions, value) }
    return key === '$defs' && sharedFilesOf(this) ? { $is: 'defs', at: positionIn(defs, value) } : value
  })
  const files = new Map<unknown, number>()
  const members = new Map<string, number>()
  const memberOf = ([name, file]: [string, unknown]): number =>
    positionIn(members, `${positionIn(files, file)} ${name}`)
  const lists = [...defs.keys()].map((shared) => Object.entries(shared).map(memberOf))
  const schemas =
    functions.size || defs.size
      ? JSON.stringify({ files: [...files.keys()].map(withoutProse), members: [...members.keys()], defs: lists })
      : undefined
  return { wire: { entries: text, schemas }, functions: [...functions.keys()] as object[] }
}
