/** Packs loaded contracts for Vitest's workers. */
import { ContractError } from '../../contract/fault.ts'
import type { Loaded } from '../../load/loader.ts'
import type { OfflineOptions } from '../../mock/offline.ts'
import { listOf } from '../../values/json.ts'
import { declareFunctions } from './functions.ts'
import { linksOf } from './links.ts'
import { toWire } from './to-wire.ts'
import type { Packed } from './unpack.ts'

/** A delay is for people who look at a page, so it stays behind. */
export async function pack(
  loaded: Loaded,
  root: string,
  { allow, delay: _, ...options }: OfflineOptions,
): Promise<Packed> {
  const { errors, entries, modules } = loaded
  const { wire, functions } = toWire(errors.length ? [] : entries)
  // A script that has called Node's modules might get other answers the second time.
  const { links, files, bundled } = await linksOf(functions, modules, (_, file) => !modules?.recorder.answers.has(file))
  return {
    failure: errors.length ? new ContractError(errors).message : undefined,
    wire,
    links,
    files,
    bundle: bundled.length ? `${await declareFunctions(bundled, loaded, root)}\nexport { functions }` : undefined,
    options,
    allow: listOf(allow).map((one) => (typeof one === 'string' ? one : { source: one.source, flags: one.flags })),
  }
}
