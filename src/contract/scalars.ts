/** Statuses and times, as people write them. */
import { listOf } from '../values/json.ts'
import type { OverlayModel } from './model.ts'

const UNITS: Record<string, number> = { ms: 1, s: 1e3, m: 6e4, h: 36e5, d: 864e5 }

export const DURATION: RegExp = /^(\d+(?:\.\d+)?) ?(ms|[smhd])?$/

/** NaN for what is no duration. */
export function milliseconds(written: unknown): number {
  const [, amount, unit = 'ms'] = DURATION.exec(String(written)) ?? []
  return Number(amount) * (UNITS[unit] as number)
}

/** A number, or one written as text such as "404" or "404 Not Found". Undefined if a Response cannot have it. */
export function statusOf(written: unknown): number | undefined {
  const [, digits] = /^\s*([2-5]\d\d)(?:\s|$)/.exec(String(written)) ?? []
  return digits ? Number(digits) : undefined
}

export function delayOf(written: unknown): OverlayModel['delay'] {
  if (written === 'forever') return written
  const [least = NaN, most = least, ...rest] = listOf(written).map(milliseconds)
  if (rest.length || !(least <= most && most < 2 ** 31)) return undefined
  return least === most ? least : [least, most]
}
