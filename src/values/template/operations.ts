import { limits } from '../limits.ts'
import { between, pick, type Random } from '../random.ts'

/** `value` is what the name stands for. With none, the name itself is read: `{randomInt:1-6}`. */
type BuiltIn = (value: unknown, name: string, random: () => Random) => unknown

export const OPERATIONS: Record<string, BuiltIn> = {
  parseInt(value) {
    const number = Number.parseInt(String(value), 10)
    return Number.isNaN(number) ? value : number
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
  unixtime: () => Math.floor(Date.now() / 1000),
}
