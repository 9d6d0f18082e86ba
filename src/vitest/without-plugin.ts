/** With no plugin to load the contracts, the first worker of a run does so, and leaves them in a file for the others. */
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { isMainThread, threadId } from 'node:worker_threads'
import type { Packed } from '../runtime/packed/unpack.ts'

/** After so long, a worker no longer counts on the one that began to load. */
const PATIENCE_MS = 30_000

interface Shared {
  run: number
  /** The state of each path that the contracts depend on. */
  stamps: [path: string, stamp: string][]
  packed: Packed
}

/** Vitest's own process. */
const run = isMainThread ? process.ppid : process.pid

function stampOf(path: string): string {
  try {
    const { size, mtimeMs } = statSync(path)
    return `${size} ${mtimeMs}`
  } catch {
    return ''
  }
}

function readFresh(file: string): Shared | undefined {
  try {
    const shared: Shared = JSON.parse(readFileSync(file, 'utf8'))
    return shared.run === run && shared.stamps.every(([path, stamp]) => stampOf(path) === stamp) ? shared : undefined
  } catch {
    return undefined
  }
}

async function load(root: string): Promise<Shared> {
  const [{ Loader }, { pack }] = await Promise.all([import('../load/loader.ts'), import('../runtime/packed/pack.ts')])
  const loader = new Loader('contracts', { root })
  const loaded = await loader.load()
  const stamps = loaded.paths.map((path): [string, string] => [path, stampOf(path)])
  return { run, stamps, packed: await pack(loaded, loader.root, {}) }
}

async function loadOnce(root: string): Promise<Shared> {
  const folder = join(root, 'node_modules/.cache/entente')
  const [file, lock] = [join(folder, 'vitest.json'), join(folder, `loading-${run}`)]
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(10)) {
    const known = readFresh(file)
    if (known) return known
    try {
      mkdirSync(folder, { recursive: true })
      mkdirSync(lock)
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EEXIST') continue
      break
    }
    try {
      const shared = readFresh(file) ?? (await load(root))
      const draft = join(lock, `${process.pid}-${threadId}`)
      writeFileSync(draft, JSON.stringify(shared))
      renameSync(draft, file)
      return shared
    } finally {
      rmSync(lock, { recursive: true, force: true })
    }
  }
  return load(root)
}

export async function packOnce(): Promise<Packed> {
  const worker = Reflect.get(globalThis, '__vitest_worker__') as { config: { root: string } } | undefined
  return (await loadOnce(worker?.config.root ?? process.cwd())).packed
}
