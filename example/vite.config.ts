import entente from 'entente/vite'
import { defineConfig } from 'vitest/config'
import { backend } from './backend/beside-vite.ts'

export default defineConfig({
  // The built shop has no backend, so it keeps the mocks.
  plugins: [entente({ build: true }), backend()],
  test: {
    include: ['tests/*.test.ts'],
    environment: 'jsdom',
    setupFiles: ['entente/vitest'],
    expect: { poll: { timeout: 10_000 } },
  },
})
