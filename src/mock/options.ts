import { show } from '../contract/json.ts'
import { suggest } from '../contract/suggest.ts'
import type { MockOptions } from './types.ts'

const MOCK_OPTIONS: (keyof MockOptions)[] = [
  'scenarios',
  'seed',
  'tags',
  'unmatched',
  'strict',
  'preferQuery',
  'defaultRequestHeaders',
  'defaultResponseHeaders',
]

/** Refuses options that would otherwise be ignored in silence. `others` are an adapter's own. */
export function checkOptions(options: MockOptions, others: string[] = []): void {
  const known = [...MOCK_OPTIONS, ...others]
  const unknown = Object.keys(options).find((key) => !known.includes(key))
  if (unknown) throw new Error(`Entente has no option "${unknown}". ${suggest(unknown, known)}`)
  if (![undefined, 'pass', 'reject'].includes(options.unmatched)) {
    throw new Error(`The option "unmatched" cannot be ${show(options.unmatched)}. Use "pass" or "reject".`)
  }
}
