/**
 * Carries the steps of a setup project to the workers of the projects that depend on it. They stay on disk after the
 * run, as a saved `storageState` does, so a run with `--no-deps` finds them too.
 */
import { hash } from 'node:crypto'
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { TestInfo } from '@playwright/test'
import { parseJson, stringify } from '../values/json.ts'
import type { Step } from './history.ts'
import { rootOf } from './options.ts'

interface Entry {
  project: string
  /** The process id of Playwright's runner. */
  run: number
  steps: Step[]
}

const folderOf = (info: TestInfo): string =>
  join(
    rootOf(info),
    'node_modules/.cache/entente',
    `playwright-${hash('sha1', info.config.configFile ?? '').slice(0, 8)}`,
  )

/** The same steps stay the same objects for as long as the file is unchanged. */
let lastRead: { text: string; entries: Entry[] } | undefined

function readEntries(info: TestInfo): Entry[] {
  try {
    const text = readFileSync(join(folderOf(info), 'steps.json'), 'utf8')
    if (text !== lastRead?.text) lastRead = { text, entries: parseJson(text) as Entry[] }
    return lastRead.entries
  } catch {
    return []
  }
}

export const isSetupProject = ({ config, project }: TestInfo): boolean =>
  config.projects.some(({ dependencies }) => dependencies.includes(project.name)) || !!project.teardown

function projectsBefore({ config, project }: TestInfo): Set<string> {
  const tornDown = config.projects.filter(({ teardown }) => teardown === project.name).map(({ name }) => name)
  const names = new Set([...project.dependencies, ...tornDown])
  for (const name of names)
    for (const dependency of config.projects.find((one) => one.name === name)?.dependencies ?? []) names.add(dependency)
  return names
}

/** Setup tests build on all that ran before them, as on a real backend, so no two of them give the same id. */
export function stepsOfSetup(info: TestInfo): Step[] {
  const [names, isSetup] = [projectsBefore(info), isSetupProject(info)]
  if (!names.size && !isSetup) return []
  return readEntries(info)
    .filter(({ project, run }) => names.has(project) || (isSetup && run === process.ppid))
    .flatMap(({ steps }) => steps)
}

/** The first steps of a project in a run take the place of those from the run before. */
export function saveSteps(info: TestInfo, steps: Step[]): void {
  const entry: Entry = { project: info.project.name, run: process.ppid, steps }
  const kept = readEntries(info).filter(({ project, run }) => project !== entry.project || run === entry.run)
  const draft = join(folderOf(info), `draft-${process.pid}`)
  writeFileSync(draft, stringify([...kept, entry]))
  renameSync(draft, join(folderOf(info), 'steps.json'))
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch {
    return false
  }
}

/** Setup tests run one at a time. Gives the function that ends the turn. */
export async function takeTurn(info: TestInfo): Promise<() => void> {
  const lock = join(folderOf(info), `turn-${process.ppid}`)
  mkdirSync(folderOf(info), { recursive: true })
  for (;;) {
    try {
      writeFileSync(lock, String(process.pid), { flag: 'wx' })
      return () => rmSync(lock, { force: true })
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error
    }
    const holder = Number(await readFile(lock, 'utf8').catch(() => 0))
    if (holder && !isAlive(holder)) rmSync(lock, { force: true })
    await sleep(20)
  }
}
