/** Fills a placeholder, and runs the operation that it names, as `{parseInt:id}` does. */
import { fromText } from '../from-text.ts'
import { own } from '../json.ts'
import { limits } from '../limits.ts'
import { between, pick, type Random, seeded } from '../random.ts'
import { lookUp, type Placeholder } from './placeholder.ts'
import { type Operation, type Scope, UNKNOWN } from './scope.ts'

/** `value` is what the name stands for. With none, the name itself is read: `{randomInt:1-6}`. */
type BuiltIn = (value: unknown, name: string, random: () => Random) => unknown

export const OPERATIONS: Record<string, BuiltIn> = {
  parseInt(value) {
    const number = Number.parseInt(String(value), 10)
    if (Number.isNaN(number)) return value
    return Number.isSafeInteger(number) ? number : fromText(/-?\d+/.exec(String(value))?.[0], 'number')
  },
  randomInt(value, name, random) {
    const [, from = 0, to = Number.MAX_SAFE_INTEGER] = /^(-?\d+)(?:-(-?\d+))?$/.exec(String(value ?? name)) ?? []
    return between(random(), Math.min(+from, +to), Math.max(+from, +to))
  },
  randomString(value, name, random) {
    const length = /^\d+$/.test(String(value ?? name)) ? Number(value ?? name) : 5
    if (length > limits.count) throw new Error(`randomString makes at most ${limits.count} characters`)
    const next = random()
    return Array.from({ length }, () => pick(next, 'abcdefghijklmnopqrstuvwxyz0123456789')).join('')
  },
  slug(value) {
    const words = String(value)
      .toLowerCase()
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .match(/[\p{L}\d]+/gu)
    return value == null ? undefined : (words?.join('-') ?? '-')
  },
  unixtime: () => Math.floor(Date.now() / 1000),
}

/** The type of what a built-in operation gives. Undefined for any other, and for one that `funcs` replaces. */
export function resultType(operation: string, funcs: Scope['funcs']): 'string' | 'integer' | undefined {
  if (!Object.hasOwn(OPERATIONS, operation) || own(funcs, operation)) return undefined
  return operation === 'randomString' || operation === 'slug' ? 'string' : 'integer'
}

/** Undefined when nothing fills it. */
export function fill({ operation, names }: Placeholder, scope: Scope, at: string): unknown {
  const values = names.map((name) => lookUp(scope.values, name))
  const plain = values.length === 1 ? values[0] : values.some((value) => value !== undefined) ? values : undefined
  if (!operation) return plain
  const func = own(scope.funcs, operation) as Operation | undefined
  if (func) {
    const result = scope.dry ? UNKNOWN : func(...values)
    return result === undefined ? plain : result
  }
  const builtIn = own(OPERATIONS, operation) as BuiltIn | undefined
  if (!builtIn) return plain
  return builtIn(values[0], names[0] as string, () => seeded(`${scope.seed()}${at}#${scope.hit}`))
}
