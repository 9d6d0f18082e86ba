/**
 * Earlier releases misspelt the key by which a nested resource names its parent, as in `movyId` and `newId`. Files,
 * saved state and links that have such a key are migrated with this.
 */
import type { Fields } from '../values/json.ts'
import { camelCase } from './singular.ts'

export function formerParentKey(parentName: string): string {
  const stem = camelCase(parentName)
    .replace(/ies$/, 'y')
    .replace(/lves$/, 'lf')
    .replace(/(?<=ss|x|ch|sh)es$|(?<!s)s$/, '')
  return `${stem}Id`
}

/** The record with its former key renamed to `key`. */
export function migrateRecord(record: Fields, parentName: string, key: string): Fields {
  const former = formerParentKey(parentName)
  if (Object.hasOwn(record, key) || !Object.hasOwn(record, former)) return record
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name === former ? key : name, value]))
}
