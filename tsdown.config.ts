import { readdirSync } from 'node:fs'
import { defineConfig, type UserConfig } from 'tsdown'
import { adaptMsw } from './scripts/adapt-msw.ts'
import { chunkFor } from './scripts/chunks.ts'
import { writeFormatSchema } from './scripts/format-schema.ts'
import { licences } from './scripts/licences.ts'
import { keepViteIgnore } from './scripts/vite-ignore.ts'

const shared: UserConfig = {
  tsconfig: 'tsconfig/build.json',
  fixedExtension: false,
  dts: false,
  report: false,
  // The one `import.meta.glob` is for the user's Vite.
  globImport: false,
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

const publicInBrowser = {
  browser: 'src/browser/index.ts',
  storybook: 'src/storybook/index.ts',
}
const publicInNode = {
  index: 'src/index.ts',
  node: 'src/node/index.ts',
  playwright: 'src/playwright/index.ts',
  reporter: 'src/playwright/reporter.ts',
  nuxt: 'src/vite/nuxt/index.ts',
  preload: 'src/node/preload.ts',
  register: 'src/node/register.ts',
  vite: 'src/vite/index.ts',
  vitest: 'src/vitest/index.ts',
}

/** Each has a file of a known name, which the plugin imports and Node requires. */
const libraries = Object.fromEntries(
  readdirSync(new URL('src/values/libraries', import.meta.url)).map((file) => [
    `library-${file.replace('.ts', '')}`,
    `src/values/libraries/${file}`,
  ]),
)

export default defineConfig([
  {
    ...shared,
    entry: {
      ...publicInNode,
      cli: 'src/cli/main.ts',
      'vitest-in-node': 'src/vitest/in-node.ts',
    },
    outDir: 'dist/node',
    platform: 'node',
    target: 'node20.19',
    inputOptions: { preserveEntrySignatures: 'allow-extension' },
    // Node reads one file much faster than thirty.
    outputOptions: { codeSplitting: chunkFor('src/index.ts') },
    hooks: { 'build:done': writeFormatSchema },
  },
  // Nitro bundles this again, so it shares no chunk with the rest.
  {
    ...shared,
    entry: { 'nuxt-server': 'src/vite/nuxt/server.ts' },
    outDir: 'dist/node',
    platform: 'node',
    target: 'node20.19',
  },
  // Not ES modules, because the hooks that test runners put on `require` cannot load those.
  {
    ...shared,
    entry: libraries,
    outDir: 'dist/node',
    platform: 'node',
    target: 'node20.19',
    format: 'cjs',
    checks: { ...shared.checks, legacyCjs: false },
  },
  { ...shared, entry: { ...publicInNode, ...publicInBrowser }, outDir: 'dist/types', dts: { dtsOnly: true } },
  {
    ...browser,
    entry: {
      ...publicInBrowser,
      index: 'src/index.ts',
      client: 'src/browser/client.ts',
      hot: 'src/browser/hot.ts',
      vitest: 'src/vitest/in-browser.ts',
      builders: 'src/browser/builders.ts',
      ...libraries,
    },
    define: { 'process.env.NODE_ENV': '"production"' },
    minify: true,
    inputOptions: { preserveEntrySignatures: 'allow-extension' },
    outputOptions: {
      comments: { annotation: false },
      // Left alone, the bundler makes a chunk for every set of entries that share a module, and a page waits for a dozen.
      codeSplitting: chunkFor('src/browser/client.ts'),
    },
    plugins: [adaptMsw(), keepViteIgnore(), licences()],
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
    entry: 'src/browser/worker/index.ts',
    minify: true,
    format: 'iife',
    outputOptions: { entryFileNames: 'entente-worker.js' },
    plugins: [adaptMsw()],
  },
])
