/** Tells why a schema cannot be used. It reads the schema and compiles nothing, so it is cheap for a large one. */
import { type Fields, isFields, listOf, show } from '../json.ts'
import { PLAIN, partsOf, SCHEMA_LISTS, SCHEMA_MAPS, SINGLE_SCHEMAS } from './keywords.ts'
import { isPattern } from './pattern.ts'
import { sharedFilesOf, type Target, targetOf } from './ref.ts'

const isSchema = (value: unknown): boolean => isFields(value) || typeof value === 'boolean'

function isValid(key: string, value: unknown): boolean {
  if (value === undefined || (key === 'type' && value === 'any') || (key === 'required' && typeof value === 'boolean'))
    return true
  if (Object.hasOwn(PLAIN, key)) return !!PLAIN[key]?.(value)
  if (SCHEMA_LISTS.includes(key)) return Array.isArray(value) && value.length > 0 && value.every(isSchema)
  if (SINGLE_SCHEMAS.includes(key)) return key === 'items' ? listOf(value).every(isSchema) : isSchema(value)
  if (!SCHEMA_MAPS.includes(key)) return true
  if (!isFields(value) || (key === 'patternProperties' && !Object.keys(value).every(isPattern))) return false
  return key === 'dependencies' || Object.values(value).every(isSchema)
}

/** For each set of shared files, the schemas in it that are known to be sound with all that they refer to. */
const sound = new WeakMap<object, Set<unknown>>()

export function faultIn(root: Fields): string | undefined {
  const files = sharedFilesOf(root) ?? root
  const known = sound.get(files) ?? new Set()
  const pending = new Map<unknown, Target>([[root, { schema: root, base: root }]])
  for (const { schema, base: around } of pending.values()) {
    if (!isFields(schema) || known.has(schema)) continue
    const key = Object.keys(schema).find((one) => !isValid(one, schema[one]))
    if (key) return `"${key}" cannot be ${show(schema[key])}`
    const base = schema.$id ? schema : around
    for (const part of partsOf(schema)) pending.set(part, { schema: part, base })
    if (typeof schema.$ref !== 'string') continue
    const target = targetOf(root, schema.$ref, base)
    if (!target) return `the reference "${schema.$ref}" points at nothing`
    pending.set(target.schema, target)
  }
  for (const schema of pending.keys()) known.add(schema)
  sound.set(files, known)
  return undefined
}
