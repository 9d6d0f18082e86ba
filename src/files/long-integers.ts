/**
 * Remembers the digits of each whole number that a data file has and a Number cannot hold. The parsed value stays a
 * Number, which is what a schema's `maximum` needs. A template gets the digits back.
 */
import { own, put } from '../values/json.ts'
import { isMatcher } from '../values/matchers/define.ts'
import { MATCHERS } from '../values/template/compile.ts'
import type { Document, Spot } from './origins.ts'

const digitsByHolder = new WeakMap<object, Map<string, string>>()

export function noteDigits(holder: object, key: string, { text }: Document, { offset, end }: Spot): void {
  const value = own(holder, key)
  const isRounded = typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER
  const written = isRounded && end ? /(?<![\w.+-])[+-]?\d+$/.exec(text.slice(offset, end))?.[0] : undefined
  const exact = written ? BigInt(written) : value
  if (typeof exact !== 'bigint') return
  put(holder, key, Number(exact))
  digitsByHolder.set(holder, (digitsByHolder.get(holder) ?? new Map()).set(key, String(exact)))
}

/** The value under a key of a template, as a BigInt if it was rounded. A matcher's own settings stay numbers. */
export function exactly(holder: object, key: string | number, value: unknown): unknown {
  const digits = digitsByHolder.get(holder)?.get(String(key))
  const isSetting = digits && isMatcher(holder) && !MATCHERS.get(holder.$is)?.keys[key]?.holds
  return digits && !isSetting && Number(digits) === value ? BigInt(digits) : value
}
