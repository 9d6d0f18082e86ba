/** Finds whole numbers that have lost digits, as a script's own literals do. */
import { FREE_KEY } from '../contract/keys/section.ts'
import { type FieldPath, isFields } from '../values/json.ts'
import type { Report } from '../values/report.ts'

/** Bounds may be as rough as they like. */
const BOUNDS = ['schema', 'parameters', 'gt', 'gte', 'lt', 'lte']

export function lintLongIntegers(value: unknown, warn: Report, path: FieldPath = []): void {
  const children = Array.isArray(value) ? [...value.entries()] : isFields(value) ? Object.entries(value) : []
  for (const [key, child] of children)
    if (!BOUNDS.includes(String(key)) && !FREE_KEY.test(String(key))) lintLongIntegers(child, warn, [...path, key])
  const isRounded = typeof value === 'number' && !Number.isSafeInteger(value) && /^-?\d+$/.test(String(value))
  if (!isRounded) return
  const remedy = 'In a script, write it as a BigInt, with "n" at its end.'
  warn(path, `This has more digits than a JavaScript number holds, and is sent as ${value}.`, remedy)
}
