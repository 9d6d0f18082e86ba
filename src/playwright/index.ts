import { test as base, expect as baseExpect, type Fixtures, type PlaywrightTestArgs } from '@playwright/test'
import { checkOptions } from '../mock/options.ts'
import { Engine } from '../mock/session.ts'
import type { Mock } from '../mock/types.ts'
import { contractsFor, type EntenteOptions } from './options.ts'
import { toHaveBeenRequested } from './requested.ts'
import { Routing } from './route.ts'
import { trackUsage, USAGE } from './usage.ts'

export type { EntenteOptions }

export interface EntenteFixtures {
  /** An option: set it in the config's `use`, or with `test.use`. */
  entente: EntenteOptions
  mock: Mock
}

const ADVICE = 'Add an agreement for it, or let it reach the network with use: { entente: { allow: […] } }.'

/** For `base.extend<EntenteFixtures>(fixtures)`. */
export const fixtures: Fixtures<EntenteFixtures, object, PlaywrightTestArgs> = {
  entente: [{}, { option: true }],
  mock: [
    async ({ context, entente }, use, testInfo) => {
      // Playwright replaces an option as a whole, and a test that sets scenarios still means the config's contracts.
      const options = { ...(testInfo.project.use as Partial<EntenteFixtures>).entente, ...entente }
      checkOptions(options, ['contracts', 'allow'])
      const { contracts = 'contracts' } = options
      const isLoaded = typeof contracts === 'string'
      const engine = new Engine(await contractsFor(options, testInfo), { ...options, unmatched: 'pass' }, isLoaded)
      const usage = isLoaded ? trackUsage(engine.mock, contracts) : undefined
      const routing = new Routing(context, engine, options)
      await routing.start()

      await use(engine.mock)

      routing.end()
      const explanations = [...new Set(routing.misses.map(({ message }) => message))]
      if (usage)
        testInfo.attachments.push({
          name: USAGE,
          contentType: 'application/json',
          body: Buffer.from(JSON.stringify(usage())),
        })
      if (explanations.length || testInfo.status !== testInfo.expectedStatus) {
        await testInfo.attach('entente-journal', {
          contentType: 'application/json',
          body: JSON.stringify(engine.mock.calls(), null, 2),
        })
      }
      if (explanations.length)
        throw Object.assign(new Error(`${explanations.slice(0, 10).join('\n\n')}\n\n${ADVICE}`), { stack: undefined })
    },
    { auto: true },
  ],
}

export const test = base.extend<EntenteFixtures>(fixtures)

export const expect = baseExpect.extend({ toHaveBeenRequested })
