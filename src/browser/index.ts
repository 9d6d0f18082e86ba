import '../kits/full.ts'
import type { Contracts } from '../contract/types.ts'
import { downloadKit } from '../kits/download.ts'
import { kitsFor } from '../kits/needs.ts'
import { checkOptions } from '../mock/options.ts'
import type { Mock } from '../mock/types.ts'
import { installGate } from './gate.ts'
import { launch } from './launch.ts'
import type { StartOptions } from './options.ts'
import { pageOf } from './page.ts'

export type { StartOptions }

/**
 * Answers this page's requests from the contracts. Those sent from this call on wait for it.
 * If a mock is running already, its contracts are replaced and its options stay.
 */
export async function start(contracts: Contracts, options: StartOptions = {}): Promise<Mock> {
  checkOptions(options, ['panel', 'transport'])
  const gate = installGate()
  const release = gate.hold()
  try {
    await Promise.all(kitsFor(contracts).map(downloadKit))
    let page = pageOf(window)
    if (page) page.replace(contracts)
    else page = launch(contracts, options)
    await page.ready
    return page.engine.mock
  } finally {
    release()
  }
}
