/** The contracts and options of a run, on their way to each test file. `pack.ts` packs them. */

import { withEventSource } from '../../contract/handler.ts'
import type { AllowPattern } from '../../http/allow.ts'
import type { MockOptions } from '../../mock/types.ts'
import { exportAt, fromWire, type Link, type Wire } from './wire.ts'

/** Plain JSON. */
export interface Packed {
  /** The faults, if the contracts did not load. */
  failure?: string
  wire: Wire
  /** One link for each function of the wire. */
  links: Link[]
  /** The files to import. */
  files: string[]
  /** An ES module that exports `functions`. */
  bundle?: string
  options: MockOptions
  allow: (string | { source: string; flags: string })[]
  /** The path of the option `used`. */
  used?: string
}

export type ImportFile = (file: string) => Promise<unknown>

export interface Unpacked {
  contracts: unknown[]
  options: MockOptions
  allow: AllowPattern[]
}

/** Where the functions are that Vitest imports, the test shares their modules with them. */
export async function unpack(packed: Packed, importFile: ImportFile): Promise<Unpacked> {
  const { failure, wire, links, files, bundle, options, allow } = packed
  if (failure) throw Object.assign(new Error(failure), { stack: undefined })
  const url = `data:text/javascript,${encodeURIComponent(`${bundle}\n//# sourceURL=entente-contracts.js`)}`
  const bundled = bundle ? ((await withEventSource(() => import(/* @vite-ignore */ url))).functions as unknown[]) : []
  const modules = new Map<string, unknown>()
  for (const file of files) modules.set(file, await withEventSource(() => importFile(file)))
  const functions = links.map((link) => {
    if (typeof link === 'number') return bundled[link]
    const value = exportAt(modules.get(link.file), link.path)
    if (!value) throw new Error(`${link.file} exports other contracts under Vitest than it does otherwise.`)
    return link.gives ? () => value : value
  })
  return {
    contracts: fromWire(wire, functions),
    options,
    allow: allow.map((one) => (typeof one === 'string' ? one : new RegExp(one.source, one.flags))),
  }
}
