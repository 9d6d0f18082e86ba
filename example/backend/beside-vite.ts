import { once } from 'node:events'
import type { AddressInfo } from 'node:net'
import type { Plugin } from 'vite'
import { createBackend } from './server.ts'

const USUAL_PORT = 8080
const RUNNING = Symbol.for('shop.backend')

async function start(): Promise<number> {
  const server = createBackend({ drifts: true }).unref()
  const listen = (port: number): Promise<unknown> => once(server.listen(port, '127.0.0.1'), 'listening')
  await listen(USUAL_PORT).catch(() => listen(0))
  return (server.address() as AddressInfo).port
}

/** Starts the real backend with the dev server, behind its proxy. The scenario `live` then reaches it. */
export function backend(): Plugin {
  // Vite reads its config anew at a restart, and the backend should keep its cart and its port.
  const shared = globalThis as { [RUNNING]?: Promise<number> }
  const port = (): Promise<number> => (shared[RUNNING] ??= start())
  return {
    name: 'shop-backend',
    apply: (_, { command, mode }) => command === 'serve' && mode !== 'test',
    config: async () => ({ server: { proxy: { '/api': `http://127.0.0.1:${await port()}` } } }),
    async configureServer({ config }) {
      // Tools take the first URL in the output for the shop's, so this line has none.
      config.logger.info(
        `The real backend is on port ${await port()}. Switch to "live" in the panel, and find its one drift.`,
      )
    },
  }
}
