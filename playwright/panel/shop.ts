import { join } from 'node:path'
import { createServer } from 'vite'
import { REPO } from '../../test/support/folder.ts'
import { test as base } from '../support/app.ts'

export { expect } from '@playwright/test'

/** `shop` is the address of the example, served with its own config. */
export const test = base.extend({
  shop: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const server = await createServer({
        root: join(REPO, 'example'),
        configLoader: 'native',
        logLevel: 'silent',
        server: { host: '127.0.0.1', port: 0, watch: null },
      })
      await server.listen()
      await use(`http://127.0.0.1:${server.httpServer.address().port}/`)
      await server.close()
    },
    { scope: 'worker' },
  ],
})
