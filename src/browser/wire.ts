/** Contracts on their way from the plugin to the page. `src/vite/wire.ts` writes them. */

export interface Wire {
  /** JSON of the entries. `{ $is: 'function', at }` and `{ $is: 'schema', at }` stand for the items of a list. */
  entries: string
  /** JSON of the schema files, which many entries may share. Absent when nothing stands for anything. */
  schemas?: string
}

/** The contracts at one moment. Each entry has a key that lasts while its files are unchanged. */
export interface Edition {
  version: string
  keys: number[]
  contracts: unknown[]
}

export interface Update extends Omit<Edition, 'contracts'> {
  /** The entries that the edition before lacked. Absent when only the module can carry them. */
  fresh?: Wire & { keys: number[] }
  /** Whether the overlay shows a fault that is now mended. */
  mended?: boolean
}

export function fromWire({ entries, schemas }: Wire, functions: unknown[] = []): unknown[] {
  if (schemas === undefined) return JSON.parse(entries)
  const lists: Record<string, unknown[]> = { function: functions, schema: JSON.parse(schemas) }
  return JSON.parse(entries, (_, value) =>
    value?.$is === 'function' || value?.$is === 'schema' ? lists[value.$is]?.[value.at] : value,
  )
}
