/** The entry `entente/playwright`: a fixture that gives each test a mock of its own. */

import {
  test as base,
  expect as baseExpect,
  type Fixtures,
  type PlaywrightTestArgs,
  type PlaywrightTestOptions,
  type PlaywrightWorkerArgs,
  type TestInfo,
} from '@playwright/test'
import type { Answerer } from '../mock/offline.ts'
import { toHaveBeenRequested } from '../mock/requested.ts'
import type { Mock } from '../mock/types.ts'
import { stringify } from '../values/json.ts'
import { Contexts } from './contexts.ts'
import type { EntenteOptions } from './options.ts'
import type { Scope } from './scope.ts'
import { Scopes } from './scopes.ts'
import { trackUsage, USAGE } from './usage.ts'

export type { EntenteOptions }

export interface EntenteFixtures {
  /** An option: set it in the config's `use`, or with `test.use`. */
  entente: EntenteOptions
  mock: Mock
}

const ADVICE = 'Add an agreement for it, or let it reach the network with use: { entente: { allow: […] } }.'

interface OwnFixtures {
  _ententeScope: { scope: Scope; isTest?: boolean }
  _ententeTest: undefined
}

interface WorkerFixtures {
  _ententeWorker: { scopes: Scopes; contexts: Contexts }
}

async function report({ problems, mock }: Scope, info: TestInfo): Promise<void> {
  if (problems.size || info.status !== info.expectedStatus)
    await info.attach('entente-journal', {
      contentType: 'application/json',
      body: stringify(mock.calls(), 2),
    })
  if (problems.size)
    throw Object.assign(new Error([...[...problems].slice(0, 10), ADVICE].join('\n\n')), { stack: undefined })
}

const all: Fixtures<
  EntenteFixtures & OwnFixtures,
  WorkerFixtures,
  PlaywrightTestArgs & PlaywrightTestOptions,
  PlaywrightWorkerArgs
> = {
  entente: [{}, { option: true }],
  _ententeWorker: [
    async ({ playwright }, use, info) => {
      const scopes = new Scopes(info)
      const contexts = new Contexts(scopes, playwright.request)
      for (const type of [playwright.chromium, playwright.firefox, playwright.webkit]) contexts.watchLaunches(type)
      const answerer: Answerer = async (incoming) => (await scopes.current()).answerUnrouted(incoming)
      answerer.hasSocket = (url) => !!scopes.latest?.session.catalogue.hasSocket(url)
      // Playwright's own `request` and `page.request` send through `node:http` in this process.
      const restore = (await import('../runtime/intercept/network.ts')).interceptRequests(() => answerer)
      await use({ scopes, contexts })
      restore()
    },
    { scope: 'worker', auto: true, box: true },
  ],
  _ententeScope: [
    async ({ _ententeWorker: { scopes }, entente, baseURL }, use, info) => {
      const scope = await scopes.open(info, entente, baseURL)
      const { contracts = 'contracts' } = scope.options
      const usage = trackUsage(scope, typeof contracts === 'string' ? contracts : undefined)
      const opened: OwnFixtures['_ententeScope'] = { scope }
      await use(opened)
      await scopes.close(scope, info, !opened.isTest)
      info.attachments.push({
        name: USAGE,
        contentType: 'application/json',
        body: Buffer.from(stringify(usage())),
      })
      await report(scope, info)
    },
    // With this value, which Playwright's own fixtures use, it runs for `beforeAll` and `afterAll` too. The time that a
    // setup test waits for its turn is no part of its timeout.
    { auto: 'all-hooks-included' as never, box: true, timeout: 0 },
  ],
  _ententeTest: [
    ({ _ententeScope }, use) => {
      _ententeScope.isTest = true
      return use(undefined)
    },
    { auto: true, box: true },
  ],
  mock: [({ _ententeScope }, use) => use(_ententeScope.scope.mock), { auto: true }],
  browser: [
    ({ browser, _ententeWorker: { contexts } }, use) => {
      contexts.watchBrowser(browser)
      return use(browser)
    },
    { scope: 'worker', box: true },
  ],
  context: async ({ context, _ententeWorker: { contexts } }, use) => {
    await contexts.route(context)
    await use(context)
    contexts.willClose(context)
  },
}

/** For `base.extend<EntenteFixtures>(fixtures)`. */
export const fixtures = all as unknown as Fixtures<EntenteFixtures, object, PlaywrightTestArgs>

export const test = base.extend<EntenteFixtures>(fixtures)

export const expect = baseExpect.extend({ toHaveBeenRequested })
