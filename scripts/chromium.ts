import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from '@playwright/test'

const WHOLE = ['chromium', 'chromium-browser', 'google-chrome-stable', 'google-chrome']
/** The same engine without the browser's own interface, which a whole Chromium builds anew for every test. */
const SHELL = 'chromium-headless-shell'

/** The setting CHROMIUM_PATH, then PATH, then Playwright's own download. `whole` asks for the one that people use. */
export function findChromium({ whole = false } = {}): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter)
  const onPath = (whole ? WHOLE : [SHELL, ...WHOLE]).flatMap((name) => folders.map((folder) => join(folder, name)))
  return process.env.CHROMIUM_PATH || [...onPath, chromium.executablePath()].find((path) => existsSync(path))
}
