/** JSONPath queries, by RFC 9535. */
import { query } from 'jsonpath-rfc9535'
import { messageOf } from '../thrown.ts'

/** Whether the path can select more than one value: a wildcard, a filter, a slice, a union or a descent. */
const selectsMany = (path: string): boolean => /[*?:,]|\.\./.test(path.replace(/'[^']*'|"[^"]*"/g, ''))

export function select(data: unknown, path: string): unknown {
  const found = query(data as Parameters<typeof query>[0], path)
  return selectsMany(path) ? found : (found[0] ?? null)
}

export function problem(path: string): string | undefined {
  try {
    return void query({}, path)
  } catch (error) {
    return `Mend the path; a name with a dash goes in brackets, as in ['x-key']. ${messageOf(error)}`
  }
}
