import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    restoreMocks: true,
    testTimeout: 30_000,
    // Tests import the built package by its public names, and Node loads it as it would for a user.
    server: { deps: { external: [/\/dist\//] } },
  },
})
