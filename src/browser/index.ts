/** The entry `entente/browser`: a mock in a page, without the plugin. */
import { Catalogue } from '../catalogue/catalogue.ts'
import { librariesFor } from '../catalogue/needs.ts'
import type { Contracts } from '../contract/types.ts'
import { checkOptions } from '../mock/options.ts'
import type { Mock } from '../mock/types.ts'
import { installGate } from '../runtime/page/gate.ts'
import { checkPanel, type StartOptions } from '../runtime/page/options.ts'
import { loadLibraries } from '../values/lazy.ts'
import { launch } from './launch.ts'
import { pageOf } from './page.ts'

export type { StartOptions }

/**
 * Answers this page's requests from the contracts. Those sent from this call on wait for it.
 * If a mock is running already, its contracts are replaced and its options stay.
 */
export async function start(contracts: Contracts, options: StartOptions = {}): Promise<Mock> {
  checkOptions(options, ['panel', 'transport'])
  checkPanel(options.panel)
  const gate = installGate()
  const release = gate.hold()
  try {
    const catalogue = Catalogue.read(contracts)
    await loadLibraries(librariesFor(catalogue))
    let page = pageOf(window)
    if (page) await page.replace(catalogue)
    else page = launch(catalogue, options)
    await page.ready
    return page.mock
  } finally {
    release()
  }
}
