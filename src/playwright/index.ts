/** The entry `entente/playwright`: a fixture that gives each test a mock of its own. */

import { test as base, expect as baseExpect, type Fixtures, type PlaywrightTestArgs } from '@playwright/test'
import { mockOf, openSession } from '../mock/mock.ts'
import { checkOptions } from '../mock/options.ts'
import { toHaveBeenRequested } from '../mock/requested.ts'
import type { Mock } from '../mock/types.ts'
import { stringify } from '../values/json.ts'
import { catalogueFor, type EntenteOptions } from './options.ts'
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
      const session = openSession(await catalogueFor(options, testInfo), { ...options, unmatched: 'pass' })
      const mock = mockOf(session)
      const usage = typeof contracts === 'string' ? trackUsage(mock, contracts) : undefined
      const routing = new Routing(context, session, options)
      await routing.start()

      await use(mock)

      routing.end()
      const explanations = [...new Set(routing.misses.map(({ message }) => message))]
      if (usage)
        testInfo.attachments.push({
          name: USAGE,
          contentType: 'application/json',
          body: Buffer.from(stringify(usage())),
        })
      if (explanations.length || testInfo.status !== testInfo.expectedStatus) {
        await testInfo.attach('entente-journal', {
          contentType: 'application/json',
          body: stringify(mock.calls(), 2),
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
