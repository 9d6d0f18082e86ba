/** Puts the files of an import on disk: all of them, or none. */
import { existsSync, lstatSync, mkdirSync, mkdtempSync, renameSync, rmSync, type Stats, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { shownPath } from '../files/origins.ts'
import { messageOf } from '../values/thrown.ts'
import type { Conversion } from './conversion.ts'

const LISTED = 20
const shown = (path: string): string => shownPath(process.cwd(), path)
const entryAt = (path: string): Stats | undefined => lstatSync(path, { throwIfNoEntry: false })

function refuseObstacles({ files, used }: Conversion, out: string, force: boolean): void {
  const existing: string[] = []
  const refuse = (path: string, problem: string): never => {
    throw new Error(`"${shown(path)}" ${problem}. Nothing was written.\n  Move it, or choose another --out.`)
  }
  for (const name of files.keys()) {
    let path = out
    for (const step of name.split('/').slice(0, -1)) {
      path = join(path, step)
      // A link could lead out of the folder.
      if (entryAt(path)?.isDirectory() === false) refuse(path, 'is a file or a link, where a folder must go')
    }
    path = join(out, name)
    if (used.has(path)) refuse(path, 'is an input, and a contract would take its place')
    if (entryAt(path)?.isDirectory()) refuse(path, 'is a folder, where a file must go')
    if (entryAt(path)) existing.push(shown(path))
  }
  if (!existing.length || force) return
  const lines = [
    ...existing.slice(0, LISTED),
    ...(existing.length > LISTED ? [`and ${existing.length - LISTED} more`] : []),
  ]
  throw new Error(
    `Nothing was written, because these files already exist:\n  ${lines.join('\n  ')}\nAdd --force to overwrite them, or choose another --out.`,
  )
}

/** `out` is an absolute path. */
export function writeFiles(conversion: Conversion, out: string, force: boolean): void {
  refuseObstacles(conversion, out, force)
  const undo: (() => void)[] = []
  const makeFolder = (path: string): void => {
    const first = existsSync(path) ? undefined : mkdirSync(path, { recursive: true })
    if (first) undo.push(() => rmSync(first, { recursive: true }))
  }
  const move = (from: string, to: string): void => {
    renameSync(from, to)
    undo.push(() => renameSync(to, from))
  }
  try {
    makeFolder(out)
    // On the same disk, so that a move cannot run out of room. The loader skips a name with a dot in front.
    const stage = mkdtempSync(join(out, '.entente-'))
    undo.push(() => rmSync(stage, { recursive: true }))
    const files = [...conversion.files]
    for (const [at, [, content]] of files.entries()) writeFileSync(join(stage, `${at}.new`), content)
    for (const [at, [name]] of files.entries()) {
      const target = join(out, name)
      makeFolder(dirname(target))
      if (entryAt(target)) move(target, join(stage, `${at}.old`))
      move(join(stage, `${at}.new`), target)
    }
    rmSync(stage, { recursive: true })
  } catch (error) {
    for (const step of undo.reverse()) step()
    throw new Error(
      `Writing to "${shown(out)}" failed, and it is as it was: ${messageOf(error)}.\n  Check that you may write there.`,
    )
  }
}
