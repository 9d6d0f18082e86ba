/** Says for each function of the contracts whether Vite can import its module, or our bundle has to carry it. */
import { readFileSync } from 'node:fs'
import type { Modules } from '../../load/scripts/modules.ts'
import type { Script } from '../../load/scripts/script.ts'
import type { Link } from './wire.ts'

export interface Links {
  /** One link for each function. */
  links: Link[]
  /** What Vite is to import: the modules of those functions, and the contract files that pass them on. */
  files: string[]
  /** The functions that the links number. */
  bundled: object[]
}

/** Whether Vite can run this one ES module to the same effect as the loader. */
export type Runs = (script: Script, file: string) => boolean | Promise<boolean>

function isStrictJson(file: string): boolean {
  try {
    return file.endsWith('.json') && JSON.parse(readFileSync(file, 'utf8')) !== undefined
  } catch {
    return false
  }
}

export async function linksOf(functions: object[], modules: Modules | undefined, runs: Runs): Promise<Links> {
  const verdicts = new Map<string, boolean>()
  const files = new Map<string, string>()
  for (const file of modules?.filesExporting(functions) ?? []) {
    const needed = [file, ...(modules?.importsOf(file) ?? [])]
    for (const one of needed.filter((one) => !verdicts.has(one))) {
      const script = modules?.scripts.get(one)
      verdicts.set(one, script ? script.isModule && (await runs(script, one)) : isStrictJson(one))
    }
    if (needed.every((one) => verdicts.get(one))) files.set(file, file.replaceAll('\\', '/'))
  }
  const bundled: object[] = []
  const links = functions.map((func): Link => {
    const place = modules?.exportPaths.get(func)
    const file = place && files.get(place.file)
    return place && file ? { ...place, file } : bundled.push(func) - 1
  })
  return { links, files: [...files.values()], bundled }
}
