/** Marks the agreements that no person wrote. `verify` sends such a write only for a record that it has made. */
import { READING_METHODS } from '../http/exchange.ts'
import { type Fields, isFields, listOf, mapFields, own } from '../values/json.ts'

export const mayWrite = (method: unknown): boolean =>
  listOf(method).some((one) => !READING_METHODS.includes(String(one).toUpperCase()))

function markedOperation(operation: unknown): unknown {
  if (Array.isArray(operation)) return operation.map(markedOperation)
  const isQuery = /^\s*query\b/.test(String(own(own(operation, 'request'), 'document')))
  return isFields(operation) && !isQuery ? { imported: true, ...operation } : operation
}

/** Takes an agreement, a namespace or a `graphql` entry. Any other entry comes back as it is. */
export function marked(entry: Fields): Fields {
  if (Array.isArray(entry.contracts)) return { ...entry, contracts: entry.contracts.map(marked) }
  if (isFields(entry.operations)) return { ...entry, operations: mapFields(entry.operations, markedOperation) }
  return mayWrite(own(entry.request, 'method')) ? { id: entry.id, imported: true, ...entry } : entry
}
