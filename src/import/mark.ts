/** Marks the agreements that no person wrote. `verify` takes their examples as no consent to a write, and as no real ids. */
import { type Fields, isFields, mapFields } from '../values/json.ts'

function markedOperation(operation: unknown): unknown {
  if (Array.isArray(operation)) return operation.map(markedOperation)
  return isFields(operation) ? { imported: true, ...operation } : operation
}

/** Takes an agreement, a namespace or a `graphql` entry. Any other entry comes back as it is. */
export function marked(entry: Fields): Fields {
  if (Array.isArray(entry.contracts)) return { ...entry, contracts: entry.contracts.map(marked) }
  if (isFields(entry.operations)) return { ...entry, operations: mapFields(entry.operations, markedOperation) }
  return entry.request ? { id: entry.id, imported: true, ...entry } : entry
}
