import { resolve } from 'node:path'
import { ContractError } from '../contract/fault.ts'
import { Disk } from '../files/disk.ts'
import { type Loaded, Loader } from '../load/loader.ts'
import { WrongCall } from './command.ts'

function existingPath(path: string): string {
  if (new Disk().resolve(resolve(path))) return path
  throw new WrongCall(`There is no file or folder "${path}". Name that of your contracts, or run "npx entente init".`)
}

/** A URL, or a path at which there is something. */
export function existingSource(source = 'contracts'): string {
  return /^https?:\/\//i.test(source) && URL.canParse(source) ? source : existingPath(source)
}

/** Whatever is at the path, faults and all. Nothing there is a wrong call. */
export async function loadAt(path = 'contracts'): Promise<Loaded> {
  return new Loader(existingPath(path)).load()
}

/** For a command that cannot work with faulty contracts. */
export async function soundContracts(path?: string): Promise<Loaded> {
  const loaded = await loadAt(path)
  if (loaded.errors.length) throw new ContractError(loaded.errors)
  return loaded
}
