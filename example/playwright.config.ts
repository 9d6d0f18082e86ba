import { fileURLToPath } from 'node:url'
import { defineConfig } from '@playwright/test'
import type { EntenteFixtures } from 'entente/playwright'
import { findChromium } from '../scripts/chromium.ts'

export default defineConfig<EntenteFixtures>({
  testDir: 'specs',
  fullyParallel: true,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  // Where the package is installed, its name is enough: ['entente/playwright/reporter'].
  reporter: [['dot'], [fileURLToPath(import.meta.resolve('entente/playwright/reporter'))]],
  use: { launchOptions: { executablePath: findChromium() } },
  // The group's name makes it the base URL.
  webServer: {
    command: 'vite --host 127.0.0.1 --port 0',
    wait: { stdout: /(?<playwright_test_base_url>http:\/\/127\.0\.0\.1:\d+)/ },
    env: { NO_COLOR: '1', FORCE_COLOR: '0' },
  },
})
