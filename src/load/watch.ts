/** Loads the contracts again whenever a file that they depend on changes. */
import { existsSync, type FSWatcher, statSync, watch } from 'node:fs'
import { basename, dirname, join, sep } from 'node:path'
import { messageOf } from '../values/thrown.ts'
import type { Loaded, Loader } from './loader.ts'

/** Long enough for an editor to finish one save. */
const SETTLE_MS = 4
/** After a load of the changed files alone, all are looked at: no event tells of a change behind a link. */
const SWEEP_MS = 200

export interface Watch {
  /** Looks again, for a change that someone else has noticed. */
  rescan(): void
  close(): void
}

function sameResult(a: Loaded, b: Loaded): boolean {
  const sameEntries = a.entries.length === b.entries.length && a.entries.every((entry, at) => entry === b.entries[at])
  return JSON.stringify(a.errors) === JSON.stringify(b.errors) && (sameEntries || a.errors.length > 0)
}

/** Watches folders and not files, because many editors save by replacing the file. */
export function watchContracts(loader: Loader, first: Loaded, onChange: (loaded: Loaded) => void): Watch {
  const watchers = new Map<string, { watcher: FSWatcher; inode: number }>()
  let last = first
  let timer: NodeJS.Timeout | undefined
  let running = false
  let again = false
  let closed = false
  /** The paths that events have named since the last load. Undefined when anything may have changed. */
  let touched: string[] | undefined
  let stems = new Set<string>()
  let listed = new Set<string>()

  const stem = (folder: string, name: string): string => `${folder}/${name.split('.', 1)[0]}`

  function follow({ paths }: Loaded): boolean {
    const folders = new Set<string>()
    stems = new Set()
    listed = new Set()
    for (const path of paths) {
      let below = path
      while (!folders.has(dirname(below)) && !existsSync(dirname(below))) below = dirname(below)
      folders.add(dirname(below))
      stems.add(stem(dirname(below), basename(below)))
      if (!/\.(ya?ml|json5?)$/.test(path) && (path + sep).startsWith(loader.path + sep) && isFolder(path))
        listed.add(path)
    }
    for (const folder of listed) folders.add(folder)
    for (const [folder, { watcher, inode }] of watchers) {
      if (folders.has(folder) && inodeOf(folder) === inode) continue
      watcher.close()
      watchers.delete(folder)
    }
    const fresh = [...folders].filter((folder) => !watchers.has(folder))
    return fresh.map(open).includes(true)
  }

  function open(folder: string): boolean {
    try {
      const watcher = watch(folder, { persistent: false }, (_, name) => {
        // A folder that was removed reports its own name, and a new one in its place needs a new watcher.
        const isOwnName = name === basename(folder)
        if (isOwnName) watchers.set(folder, { watcher, inode: -1 })
        if (!name || isOwnName) rescan()
        else if (listed.has(folder) || stems.has(stem(folder, name)) || last.errors.length) touch(join(folder, name))
      })
      watchers.set(folder, { watcher: watcher.on('error', rescan), inode: inodeOf(folder) })
      return true
    } catch {
      return false
    }
  }

  async function reload(): Promise<void> {
    const only = touched?.length ? touched : undefined
    touched = []
    running = true
    again = false
    try {
      const loaded = await loader.load(only)
      if (closed) return
      const changed = !sameResult(last, loaded)
      last = loaded
      if (changed) onChange(loaded)
      // A file may have come into a folder before its watcher did.
      if (!only && follow(loaded)) rescan()
    } catch (error) {
      console.error(`[entente] The contracts could not be reloaded: ${messageOf(error)}`)
    } finally {
      running = false
      if (again || only) schedule(again ? SETTLE_MS : SWEEP_MS)
    }
  }

  function schedule(ms: number): void {
    clearTimeout(timer)
    if (running) again = true
    else if (!closed) timer = setTimeout(reload, ms).unref()
  }

  function touch(path: string): void {
    touched?.push(path)
    schedule(SETTLE_MS)
  }

  function rescan(): void {
    touched = undefined
    schedule(SETTLE_MS)
  }

  follow(first)
  rescan()
  return {
    rescan,
    close() {
      closed = true
      clearTimeout(timer)
      for (const { watcher } of watchers.values()) watcher.close()
    },
  }
}

const inodeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.ino ?? 0
const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory()
