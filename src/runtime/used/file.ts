/** The file in which a test run keeps what it has used. */
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { joinUsed, readUsed, USED_VERSION, Usage, type Used } from '../../surface/used.ts'
import { listOf, stringify, tryJson } from '../../values/json.ts'

const LOCK_MS = 5000

/** A file that was named, and cannot be used. */
export class Unreadable extends Error {}

function usedIn(file: string): Used {
  if (!existsSync(file)) throw new Unreadable(`There is no file "${file}". The option "used" of your tests writes it.`)
  const used = readUsed(tryJson(new TextDecoder().decode(readFileSync(file))))
  if (used) return used
  throw new Unreadable(`"${file}" is no file that the option "used" has written. Delete it, and run all the tests.`)
}

/** Undefined when no file is named. */
export function usageIn(files: string | readonly string[] | undefined): Usage | undefined {
  return listOf(files).length ? new Usage(listOf(files).map(usedIn)) : undefined
}

/** Shards on one machine may end at the same moment. A lock that stays too long was left by a run that died. */
async function locked(file: string, work: () => void): Promise<void> {
  const lock = `${file}.lock`
  mkdirSync(dirname(file), { recursive: true })
  for (const end = Date.now() + LOCK_MS; !mkdirSync(lock, { recursive: true }) && Date.now() < end; ) await pause(20)
  try {
    work()
  } finally {
    rmSync(lock, { recursive: true, force: true })
  }
}

/** Only a run of all the tests, in which none failed, knows what is no longer used. Any other adds to the file. */
export function writeUsed(file: string, parts: Used[], isWhole: boolean): Promise<void> {
  return locked(file, () => {
    const before = !isWhole && existsSync(file) ? [usedIn(file)] : []
    const text = stringify({ version: USED_VERSION, agreements: joinUsed([...before, ...parts]) }, 2)
    writeFileSync(`${file}.lock/new`, `${text}\n`)
    renameSync(`${file}.lock/new`, file)
  })
}
