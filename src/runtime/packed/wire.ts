/** Contracts on their way from the plugin to the page. `to-wire.ts` writes them. */
import type { FieldPath } from '../../values/json.ts'

export interface Wire {
  /** JSON of the entries. `{ $is: 'function', at }` and `{ $is: 'defs', at }` stand for the items of a list. */
  entries: string
  /**
   * JSON of the schema `files`, of the `members` that each give a file's position and its name, and of the `defs` that list
   * members by position. Absent when nothing stands for anything.
   */
  schemas?: string
}

/** The contracts at one moment. Each entry has a key that lasts while its files are unchanged. */
export interface Revision {
  version: string
  keys: number[]
  contracts: unknown[]
  /** Settles when the modules of its functions have run. False if one has failed. */
  imported?: Promise<boolean>
}

export interface Update extends Pick<Revision, 'version' | 'keys'> {
  /** The entries that the revision before lacked. Absent when only the module can carry them. */
  fresh?: Wire & { keys: number[] }
  /** Whether the overlay shows a fault that is now mended. */
  mended?: boolean
}

export function fromWire({ entries, schemas }: Wire, functions: unknown[] = []): unknown[] {
  if (schemas === undefined) return JSON.parse(entries)
  const { files, members, defs } = JSON.parse(schemas) as { files: unknown[]; members: string[]; defs: number[][] }
  const named = members.map((member) => [member.slice(member.indexOf(' ') + 1), files[Number.parseInt(member, 10)]])
  const lists: Record<string, unknown[]> = {
    function: functions,
    defs: defs.map((list) => Object.fromEntries(list.map((at) => named[at] as [string, unknown]))),
  }
  return JSON.parse(entries, (_, value) =>
    value?.$is === 'function' || value?.$is === 'defs' ? lists[value.$is]?.[value.at] : value,
  )
}

/** An export of a file that Vite can import, or a position among the functions of the bundle. */
export type Link = { file: string; path: FieldPath; gives?: boolean } | number

export const exportAt = (module: unknown, path: FieldPath): unknown =>
  path.reduce((holder, key) => Object(holder)[key], module)
