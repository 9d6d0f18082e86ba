import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { rolldown } from 'rolldown'

const SOURCE = join(import.meta.dirname, '../src/browser')

/**
 * The gzipped size of what every page downloads to be mocked through the worker: the gate, the client and the
 * worker's transport. Kits, the panel and the in-page transport are lazy, and msw is not ours.
 */
export async function pageSize({ withLibraries = false } = {}): Promise<number> {
  const sizes = ['gate-script.ts', 'client.ts'].map(async (entry) => {
    const bundle = await rolldown({
      input: join(SOURCE, entry),
      platform: 'browser',
      external: (id) => /^msw\b/.test(id) || (!withLibraries && /^[@a-z][\w@/.-]*$/.test(id) && !id.endsWith('.ts')),
      plugins: [
        {
          name: 'lazy',
          resolveId: (id, _, { kind }) =>
            kind === 'dynamic-import' && !id.includes('worker-transport') ? false : null,
        },
      ],
    })
    const { output } = await bundle.generate({ minify: true, codeSplitting: false })
    return gzipSync(output[0].code, { level: 9 }).length
  })
  return (await Promise.all(sizes)).reduce((sum, size) => sum + size)
}
