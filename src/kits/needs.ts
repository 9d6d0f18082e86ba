import { kindOf } from '../contract/entries.ts'
import { isPlainPath } from '../contract/path.ts'
import { isFields, own } from '../values/json.ts'
import { limits } from '../values/limits.ts'
import type { KitName } from './registry.ts'

const FAKE = ['name', 'email', 'phone', 'address']

/** The kits without which these contracts cannot be read, or `override` and `store` cannot work at the call. */
export function kitsFor(contracts: unknown): KitName[] {
  const needed = new Set<KitName>()
  const inResource = (value: unknown, depth: number, inFields: boolean): void => {
    if (inFields && FAKE.includes(value as string)) needed.add('fake')
    if (inFields && own(value, '$is') === 'regex') needed.add('regex')
    if (typeof value !== 'object' || !value || depth > limits.nesting) return
    for (const [key, item] of Object.entries(value))
      if (inFields || key !== 'records') inResource(item, depth + 1, inFields || key === 'fields')
  }
  const visit = (entry: unknown, depth: number): void => {
    if (depth > limits.nesting) return
    if (Array.isArray(entry)) for (const item of entry) visit(item, depth + 1)
    if (!isFields(entry)) return
    const kind = kindOf(entry)
    const path = kind === 'agreement' ? own(entry.request, 'path') : (entry.namespace ?? '')
    if (typeof entry.response === 'function' || (path !== '' && !isPlainPath(path))) needed.add('full')
    if (kind === 'namespace') visit(entry.contracts, depth + 1)
    if (kind === 'resource') {
      needed.add('full')
      inResource(entry.resource, 0, false)
    }
    if (own(entry.request, 'schema') != null || own(entry.response, 'schema') != null) needed.add('schema')
  }
  visit(contracts, 0)
  return [...needed]
}
