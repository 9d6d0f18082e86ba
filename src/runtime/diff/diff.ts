/** `diff` for Node: reads two versions of an API from paths, from git or from URLs, and compares them. */
import { existsSync, readFileSync } from 'node:fs'
import { Catalogue } from '../../catalogue/catalogue.ts'
import { entriesOf } from '../../contract/entries.ts'
import { ContractError } from '../../contract/fault.ts'
import type { Contracts, Entry } from '../../contract/types.ts'
import { compareVersions, type Version } from '../../diff/diff.ts'
import type { DiffReport } from '../../diff/types.ts'
import { shownPath } from '../../files/origins.ts'
import { Loader } from '../../load/loader.ts'
import { refuseUnknown } from '../../mock/options.ts'
import { Api } from '../../surface/describe.ts'
import { isText } from '../../values/json.ts'
import { messageOf } from '../../values/thrown.ts'
import { fetchContracts, isUrl } from '../server/remote.ts'
import { Unreadable, usageIn } from '../used/file.ts'
import { Checkout } from './git.ts'

export interface DiffOptions {
  /** Files that the option `used` of an app's tests has written. A change in anything else then breaks nothing. */
  used?: string | readonly string[]
}

const refOf = (source: Contracts): string | undefined => (isText(source) ? /^git:(.*)/s.exec(source)?.[1] : undefined)

const versionOf = (entries: Entry[], catalogue: Catalogue, root = process.cwd()): Version => ({
  api: new Api(entries, { catalogue, withoutInferred: true }),
  root,
})

const ofEntries = (contracts: unknown, root?: string): Version =>
  versionOf(entriesOf(contracts) as Entry[], Catalogue.read(contracts), root)

async function load(path: string, name: string, root = process.cwd()): Promise<Version> {
  if (/\.(graphqls?|gql)$/i.test(path) && existsSync(path)) {
    const schema = { name: shownPath(root, path), body: new TextDecoder().decode(readFileSync(path)) }
    return ofEntries({ graphql: '/graphql', schema }, root)
  }
  const loaded = await new Loader(path, { root }).load()
  if (!loaded.found) throw new Unreadable(`There is no file or folder ${name}.`)
  if (loaded.errors.length) throw new ContractError(loaded.errors)
  return versionOf(loaded.entries, Catalogue.ofLoaded(loaded.entries), loaded.root)
}

async function loadAtRef(ref: string, path: string): Promise<Version> {
  const checkout = new Checkout(ref, path)
  const loadWith = (files: 'near' | 'all'): Promise<Version> => {
    checkout.copy(files)
    return load(checkout.path, `"${path}" at ${ref}`, checkout.root)
  }
  try {
    return await loadWith('near').catch((error) =>
      error instanceof ContractError ? loadWith('all') : Promise.reject(error),
    )
  } finally {
    checkout.remove()
  }
}

async function read(source: Contracts, other: Contracts): Promise<Version> {
  const ref = refOf(source)
  const path = isText(other) && refOf(other) === undefined && !isUrl(other) ? other : undefined
  if (ref !== undefined && !path)
    throw new Unreadable(
      `"git:${ref}" stands for the other version's path at that commit, so give a path as the other.`,
    )
  try {
    if (ref !== undefined) return await loadAtRef(ref, path as string)
    if (isUrl(source)) return ofEntries((await fetchContracts(source)).entries)
    return isText(source) ? await load(source, `"${source}"`) : ofEntries(source)
  } catch (error) {
    if (error instanceof Unreadable) throw error
    throw new Unreadable(`${isText(source) ? `"${source}"` : 'A version'} does not load.\n${messageOf(error)}`, {
      cause: error,
    })
  }
}

/** Tells which changes of an API can break a client. Each version is a path, `git:REF`, a URL, or contracts. */
export async function diff(before: Contracts, after: Contracts, options: DiffOptions = {}): Promise<DiffReport> {
  refuseUnknown('diff', options, ['used'])
  const usage = usageIn(options.used)
  return compareVersions(await read(before, after), await read(after, before), usage)
}
