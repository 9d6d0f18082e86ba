import { defineConfig } from '@playwright/test'

const baseURL = `http://localhost:${process.env.PORT}`

export default defineConfig({
  testDir: 'e2e',
  fullyParallel: true,
  workers: 2,
  expect: { timeout: 30_000 },
  timeout: 120_000,
  use: { baseURL, launchOptions: { executablePath: process.env.CHROMIUM } },
  projects: [
    { name: 'setup', testMatch: '*.setup.js' },
    { name: 'app', dependencies: ['setup'], use: { storageState: 'e2e/.auth.json' } },
  ],
  webServer: [
    { command: 'node mock-server.js', port: 8093 },
    // A Vite that is killed leaves its lock behind, which stops the next one for as long as the process is not reaped.
    {
      command: `vite --port ${process.env.PORT}`,
      url: baseURL,
      gracefulShutdown: { signal: 'SIGTERM', timeout: 30_000 },
    },
  ],
})
