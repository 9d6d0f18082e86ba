import '../kits/full.ts'
import type { Contracts } from '../contract/types.ts'
import { checkOptions } from './options.ts'
import { Engine } from './session.ts'
import type { Mock, MockOptions } from './types.ts'

/** Throws one error that lists every fault, if the contracts have any. */
export function createMock(contracts: Contracts, options: MockOptions = {}): Mock {
  checkOptions(options)
  return new Engine(contracts, options).mock
}
