import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    restoreMocks: true,
    // Vitest would leave one core idle, which is half of a small CI machine.
    maxWorkers: '100%',
    // These only end a hang.
    testTimeout: 90_000,
    hookTimeout: 90_000,
    expect: { poll: { timeout: 30_000 } },
    // Tests import the built package by its public names, and Node loads it as it would for a user.
    server: { deps: { external: [/\/dist\//] } },
  },
})
