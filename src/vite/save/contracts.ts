/** The contracts as they are on disk at the moment of a save. */
import { dirname } from 'node:path'
import { Catalogue } from '../../catalogue/catalogue.ts'
import { type AgreementModel, showPlace } from '../../contract/model.ts'
import { Disk } from '../../files/disk.ts'
import type { Loaded, Loader } from '../../load/loader.ts'
import { HttpError } from '../guard.ts'

export async function loadSound(loader: Loader): Promise<Loaded> {
  const loaded = await loader.load()
  const [fault] = loaded.found ? loaded.errors : []
  if (fault) throw new HttpError(409, `Mend the contracts first${showPlace(fault)}: ${fault.message}`)
  return loaded
}

/** By the ids that the page's mock gives them. */
export function agreementsOf(contracts: unknown): Map<string, AgreementModel> {
  return new Map(Catalogue.read(contracts).all.map((agreement) => [agreement.id, agreement]))
}

/** `index` is the file that decides what is loaded, where there is one. */
export function contractsFolder({ path }: Loader): { folder: string; index?: string } {
  const disk = new Disk()
  const entry = disk.resolve(path)
  return entry && disk.stat(entry)?.isFile() ? { folder: dirname(entry), index: entry } : { folder: path }
}
