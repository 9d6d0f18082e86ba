/** Contracts that cross a network are data: they hold no code and name no file. */

import { entriesOf, kindOf } from '../../contract/entries.ts'
import type { Fault } from '../../contract/fault.ts'
import { isHandler, isHandlerEntry } from '../../contract/handler.ts'
import { isFields, listOf, own, walk } from '../../values/json.ts'
import type { Report } from '../../values/report.ts'

const NEEDS_CODE = 'x-needs-code'

function holdsFunction(entry: unknown): boolean {
  let found = false
  walk(entry, (value) => {
    found ||= typeof value === 'function'
  })
  return found
}

/** An entry with a function keeps only its name and place, with a mark. An MSW handler leaves an empty list. */
export function published(entry: unknown): unknown {
  if (isHandlerEntry(entry) || isHandler(entry)) return []
  if (!isFields(entry) || !holdsFunction(entry)) return entry
  if (kindOf(entry) === 'namespace') return { ...entry, contracts: listOf(entry.contracts).map(published) }
  const { id, title, tags, $source, request } = entry
  const route = { method: own(request, 'method'), path: own(request, 'path') ?? own(entry.resource, 'name') ?? '/' }
  return { id, title, tags, $source, request: route, response: {}, [NEEDS_CODE]: true }
}

/** The entries that have that mark, or those that lack it, each within its namespaces. */
export function byMark(entries: unknown[], marked: boolean): unknown[] {
  return entries.flatMap((entry) => {
    if (!isFields(entry) || kindOf(entry) !== 'namespace') return !!own(entry, NEEDS_CODE) === marked ? [entry] : []
    return [{ ...entry, contracts: byMark(entriesOf(entry.contracts), marked) }]
  })
}

/** Every other file name is refused by the engine, which cannot read files. A `$ref` would be passed over. */
export function refuseFileRefs(entry: unknown, report: Report): void {
  walk(entry, (value, path) => {
    const inSchema = path.includes('schema') && !path.slice(0, path.indexOf('schema')).includes('body')
    if (inSchema && path.at(-1) === '$ref' && typeof value === 'string' && !/^(#|https?:|urn:)/.test(value)) {
      report(
        path,
        `"${value}" is a file name, and contracts from a network cannot name files.`,
        'Put the schema in place.',
      )
    }
  })
}

/** The usual remedy for a file name is the loader, which is no help here. */
export const withoutFiles =
  (why: string) =>
  (fault: Fault): Fault =>
    fault.code === 'file-name' ? { ...fault, remedy: `Put its content in its place (${why}).` } : fault
