/** Keeps recorded or foreign data from being read as placeholders or matchers. */

import { type Fields, isFields, mapFields } from '../json.ts'
import { isMatcher } from '../matchers/define.ts'
import { hasPlaceholder } from './placeholder.ts'

/** Whether it holds an object that the loader reads as a matcher. */
export function holdsReserved(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false
  return isMatcher(value) || Object.values(value).some(holdsReserved)
}

export function mapTexts(value: unknown, change: (text: string) => unknown): unknown {
  if (typeof value === 'string') return change(value)
  if (Array.isArray(value)) return value.map((item) => mapTexts(item, change))
  return isFields(value) ? mapFields(value, (item) => mapTexts(item, change)) : value
}

/** For a response. Text that looks like a placeholder moves to `values`, from where it is inserted as it is. */
export function asTemplate(data: unknown, values: Fields, stem = 'literal'): unknown {
  let count = 0
  return mapTexts(data, (text) => {
    if (!hasPlaceholder(text)) return text
    do count++
    while (Object.hasOwn(values, stem + count))
    values[stem + count] = text
    return `{:${stem}${count}}`
  })
}
