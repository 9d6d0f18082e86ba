import { ContractError } from '../contract/fault.ts'
import { type Loaded, Loader } from '../load/loader.ts'
import { WrongCall } from './command.ts'

/** Whatever is at the path, faults and all. Nothing there is a wrong call. */
export async function loadAt(path = 'contracts'): Promise<Loaded> {
  const loaded = await new Loader(path).load()
  if (!loaded.found) throw new WrongCall(`${loaded.errors[0]?.message} ${loaded.errors[0]?.remedy}`)
  return loaded
}

/** For a command that cannot work with faulty contracts. */
export async function soundContracts(path?: string): Promise<Loaded> {
  const loaded = await loadAt(path)
  if (loaded.errors.length) throw new ContractError(loaded.errors)
  return loaded
}
