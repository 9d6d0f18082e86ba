/** Installs a Chromium for the tests, unless there is one. */
import { spawnSync } from 'node:child_process'
import { findChromium } from './chromium.ts'

const asRoot = process.getuid?.() === 0
const ways = [
  ...(asRoot ? ['apt-get update -qq && apt-get install -y -qq chromium chromium-headless-shell'] : []),
  'npx playwright install chromium',
]

for (const way of ways) if (!findChromium()) spawnSync(way, { shell: true, stdio: 'inherit' })
if (!findChromium()) {
  console.error('No Chromium was found, and none could be installed. Install one, or set CHROMIUM_PATH to it.')
  process.exitCode = 1
}
