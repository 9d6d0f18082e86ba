import { defineConfig } from '@playwright/test'
import { findChromium } from './scripts/chromium.ts'

export default defineConfig({
  testDir: 'playwright',
  fullyParallel: true,
  forbidOnly: !!process.env.CI,
  workers: 2,
  // These only end a hang. On two busy cores a page takes four times as long as on idle ones.
  timeout: 180_000,
  expect: { timeout: 60_000 },
  reporter: 'dot',
  use: { actionTimeout: 60_000, launchOptions: { executablePath: findChromium() } },
})
