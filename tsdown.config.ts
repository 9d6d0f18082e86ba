import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { defineConfig, type UserConfig } from 'tsdown'
import { chunksFor } from './scripts/chunks.ts'
import { licences } from './scripts/licences.ts'
import { withoutCookieStore } from './scripts/without-cookie-store.ts'

const shared: UserConfig = {
  tsconfig: 'tsconfig/build.json',
  fixedExtension: false,
  dts: false,
  report: false,
  logLevel: 'warn',
  checks: { bundlerTimings: false },
}
const browser: UserConfig = {
  ...shared,
  platform: 'browser',
  target: 'es2022',
  outDir: 'dist/browser',
  deps: { alwaysBundle: /./, onlyBundle: false },
}
const mswWorker = readFileSync(fileURLToPath(import.meta.resolve('msw/mockServiceWorker.js')), 'utf8')

const publicInBrowser = {
  browser: 'src/browser/index.ts',
  storybook: 'src/storybook/index.ts',
}
const publicInNode = {
  index: 'src/node/core.ts',
  node: 'src/node/index.ts',
  playwright: 'src/playwright/index.ts',
  reporter: 'src/playwright/reporter.ts',
  register: 'src/node/register.ts',
  vite: 'src/vite/index.ts',
}

export default defineConfig([
  {
    ...shared,
    entry: { ...publicInNode, cli: 'src/cli/main.ts' },
    outDir: 'dist/node',
    platform: 'node',
    target: 'node20.19',
  },
  { ...shared, entry: { ...publicInNode, ...publicInBrowser }, outDir: 'dist/types', dts: { dtsOnly: true } },
  {
    ...browser,
    entry: {
      ...publicInBrowser,
      index: 'src/index.ts',
      client: 'src/browser/client.ts',
      hot: 'src/browser/hot.ts',
      builders: 'src/browser/builders.ts',
      'kit-fake': 'src/kits/fake.ts',
      'kit-regex': 'src/kits/regex.ts',
      'kit-schema': 'src/kits/schema.ts',
      'kit-full': 'src/kits/full.ts',
    },
    define: { 'process.env.NODE_ENV': '"production"' },
    minify: true,
    inputOptions: { preserveEntrySignatures: 'allow-extension' },
    outputOptions: {
      comments: { annotation: false },
      codeSplitting: chunksFor({ start: 'src/browser/client.ts', full: 'src/kits/full.ts' }),
    },
    plugins: [withoutCookieStore(), licences()],
  },
  {
    ...browser,
    entry: 'src/browser/gate-script.ts',
    format: 'iife',
    minify: true,
    outputOptions: { entryFileNames: 'entente-gate.js' },
  },
  {
    ...browser,
    entry: 'src/browser/worker/prelude.ts',
    format: 'iife',
    outputOptions: { entryFileNames: 'entente-worker.js', postFooter: mswWorker },
  },
])
