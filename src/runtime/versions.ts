/** Finds the installed tools that are too old, so that users get one sentence in place of a crash inside them. */
import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { own, tryJson } from '../values/json.ts'

const NEEDED = { vite: { title: 'Vite', least: [6, 0] }, vitest: { title: 'Vitest', least: [4, 1] } } as const

export type Tool = keyof typeof NEEDED

/** Where a package is installed, which in a workspace may be above the project. */
export function installed(name: string, folder: string): string | undefined {
  const path = join(folder, 'node_modules', name)
  return existsSync(path) ? path : dirname(folder) === folder ? undefined : installed(name, dirname(folder))
}

function manifestIn(folder: string | undefined): unknown {
  const file = folder && join(folder, 'package.json')
  return file && existsSync(file) ? tryJson(readFileSync(file, 'utf8').replace(/^\ufeff/, '')) : undefined
}

/** The tool's version if that is too old. Of one that is not installed yet, the range in `package.json` counts. */
function outdated(tool: Tool, folder: string): string | undefined {
  const project = manifestIn(folder)
  const listed = own(own(project, 'devDependencies'), tool) ?? own(own(project, 'dependencies'), tool)
  const version = String(own(manifestIn(installed(tool, folder)), 'version') ?? listed)
  const [, range, major, minor = 0] = /^([\^~]?)(\d+)(?:\.(\d+))?\S*$/.exec(version) ?? []
  const [leastMajor, leastMinor] = NEEDED[tool].least
  const isOld =
    Number(major) < leastMajor || (Number(major) === leastMajor && range !== '^' && Number(minor) < leastMinor)
  return isOld ? version : undefined
}

export const needs = (tools: Tool[]): string =>
  `Entente needs ${tools.map((tool) => `${NEEDED[tool].title} ${NEEDED[tool].least.join('.').replace('.0', '')} or later`).join(' and ')}`

/** Undefined when none of these tools is too old. */
export function tooOld(tools: Tool[], folder: string): string | undefined {
  const old = tools.filter((tool) => outdated(tool, folder))
  const found = old.map((tool) => `${NEEDED[tool].title} ${outdated(tool, folder)}`).join(' and ')
  return old.length ? `${needs(old)}, and this project has ${found}.` : undefined
}
