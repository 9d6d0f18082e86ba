/** Packs loaded contracts for Vitest's workers. */
import { readFileSync } from 'node:fs'
import { ContractError } from '../../contract/fault.ts'
import type { Loaded } from '../../load/loader.ts'
import type { Modules } from '../../load/scripts/modules.ts'
import type { OfflineOptions } from '../../mock/offline.ts'
import { listOf } from '../../values/json.ts'
import { declareFunctions } from './functions.ts'
import { toWire } from './to-wire.ts'
import type { Link, Packed } from './unpack.ts'

function isStrictJson(file: string): boolean {
  try {
    return file.endsWith('.json') && JSON.parse(readFileSync(file, 'utf8')) !== undefined
  } catch {
    return false
  }
}

/**
 * Whether Vite can run the script to the same effect as the loader. One that has called Node's modules might get other
 * answers the second time.
 */
function isImportable(file: string, modules: Modules): boolean {
  return [file, ...modules.importsOf(file)].every((one) => {
    const script = modules.scripts.get(one)
    return script ? script.isModule && !modules.recorder.answers.has(one) : isStrictJson(one)
  })
}

/** A delay is for people who look at a page, so it stays behind. */
export async function pack(
  loaded: Loaded,
  root: string,
  { allow, delay: _, ...options }: OfflineOptions,
): Promise<Packed> {
  const { errors, entries, modules } = loaded
  const { wire, functions } = toWire(errors.length ? [] : entries)
  const verdicts = new Map<string, boolean>()
  const bundled: object[] = []
  const links = functions.map((func): Link => {
    const place = modules?.exportPaths.get(func)
    if (modules && place && !verdicts.has(place.file)) verdicts.set(place.file, isImportable(place.file, modules))
    return place && verdicts.get(place.file)
      ? { ...place, file: place.file.replaceAll('\\', '/') }
      : bundled.push(func) - 1
  })
  return {
    failure: errors.length ? new ContractError(errors).message : undefined,
    wire,
    links,
    bundle: bundled.length ? `${await declareFunctions(bundled, loaded, root)}\nexport { functions }` : undefined,
    options,
    allow: listOf(allow).map((one) => (typeof one === 'string' ? one : { source: one.source, flags: one.flags })),
  }
}
