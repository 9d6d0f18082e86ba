import { delayOf } from '../contract/scalars.ts'
import { show } from '../values/json.ts'
import { suggest } from '../values/suggest.ts'
import type { MockOptions } from './types.ts'

const MOCK_OPTIONS: (keyof MockOptions)[] = [
  'scenarios',
  'seed',
  'delay',
  'tags',
  'unmatched',
  'strict',
  'preferQuery',
  'defaultRequestHeaders',
  'defaultResponseHeaders',
]

/** A misspelt option would otherwise be ignored in silence. */
export function refuseUnknown(owner: string, options: object, known: string[]): void {
  const unknown = Object.keys(options).find((key) => !known.includes(key))
  if (unknown) throw new Error(`${owner} has no option "${unknown}". ${suggest(unknown, known)}`)
}

/** `others` are an adapter's own. */
export function checkOptions(options: MockOptions, others: string[] = []): void {
  refuseUnknown('Entente', options, [...MOCK_OPTIONS, ...others])
  if (options.delay !== undefined && delayOf(options.delay) === undefined)
    throw new Error(
      `The option "delay" cannot be ${show(options.delay)}. Use milliseconds, a time such as 2s, or a range such as [200, 800].`,
    )
  if (![undefined, 'pass', 'reject'].includes(options.unmatched)) {
    throw new Error(`The option "unmatched" cannot be ${show(options.unmatched)}. Use "pass" or "reject".`)
  }
}
