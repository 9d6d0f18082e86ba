import entente from 'entente/vite'
import { defineConfig } from 'vitest/config'

export default defineConfig({
  // The shop has no backend of its own, so its build keeps the mocks too.
  plugins: [entente({ build: true })],
  test: {
    include: ['tests/*.test.ts'],
    environment: 'jsdom',
    setupFiles: ['entente/vitest'],
    expect: { poll: { timeout: 10_000 } },
  },
})
