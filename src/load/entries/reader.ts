/** Reads one file or folder into entries that name no other file. */

import { kindOf, looksLikeEntry } from '../../contract/entries.ts'
import { isHandler } from '../../contract/handler.ts'
import { isDataFile } from '../../files/data.ts'
import { isScriptFile } from '../../files/disk.ts'
import { locate, mark, type Origin, originOf, Refusal, shownPath, sourceOf } from '../../files/origins.ts'
import { append } from '../../values/groups.ts'
import { type Fields, isFields, own } from '../../values/json.ts'
import { limits } from '../../values/limits.ts'
import { type Description, entriesOf, isOpenApiEntry } from '../openapi/description.ts'
import type { Modules } from '../scripts/modules.ts'
import { Inliner } from './inline.ts'
import { defaultOf, type Environment, References } from './references.ts'
import { SchemaFiles } from './schemas.ts'

/** What one file or folder gives. */
interface Unit {
  entries: object[]
  descriptions: Description[]
  refusals: Refusal[]
  references: References
  /** The objects from which its entries were made. */
  sources: Set<unknown>
}

const isEntry = (value: unknown): boolean => looksLikeEntry(value) || isOpenApiEntry(value) || isHandler(value)
const holdsEntries = (value: unknown): boolean => [value].flat(limits.nesting).some(isEntry)

/** A script gives its default export, or else those of its named exports that are contracts. */
function contractsOf(exports: unknown): unknown {
  const value = defaultOf(exports)
  if (!isFields(value) || isEntry(value)) return value
  const named = Object.values(value).filter(holdsEntries)
  return named.length || value.__esModule || !Object.keys(value).length ? named : value
}

/** Keeps what each file gave for as long as that file, and all that it names, stay the same. */
export class EntryReader {
  readonly #environment: Environment
  readonly #schemas = new SchemaFiles()
  readonly #earlier = new Map<string, Unit>()
  #current = new Map<string, Unit>()
  #modules?: Modules

  constructor(environment: Environment) {
    this.#environment = environment
  }

  /** Starts a new load, which reuses each unit whose files and scripts are unchanged. */
  refresh(modules: Modules | undefined): void {
    for (const [path, unit] of this.#current) this.#earlier.set(path, unit)
    for (const path of this.#earlier.keys()) if (!this.#environment.disk.stat(path)) this.#earlier.delete(path)
    this.#current = new Map()
    this.#modules = modules
  }

  async read(path: string, trail: string[] = []): Promise<Unit> {
    const earlier = this.#earlier.get(path)
    const reusable = earlier && !earlier.refusals.length && earlier.references.isFresh(this.#modules)
    let unit = this.#current.get(path) ?? (reusable ? earlier : undefined)
    if (!unit) {
      const references = new References(this.#environment)
      unit = { entries: [], descriptions: [], refusals: [], references, sources: new Set() }
      try {
        const isFolder = this.#environment.disk.stat(path)?.isDirectory()
        await (isFolder ? this.#readFolder(unit, path, [...trail, path]) : this.#readFile(unit, path, [...trail, path]))
      } catch (error) {
        if (!(error instanceof Refusal)) throw error
        unit.refusals.push(error)
      }
    }
    this.#current.set(path, unit)
    return unit
  }

  #absorb(unit: Unit, part: Unit): object[] {
    unit.references.absorb(part.references)
    unit.descriptions.push(...part.descriptions)
    for (const refusal of part.refusals) unit.refusals.push(refusal)
    for (const source of part.sources) unit.sources.add(source)
    return part.entries
  }

  async #readFile(unit: Unit, file: string, trail: string[]): Promise<void> {
    const { value, origin } = await unit.references.exportsOf(file)
    const written = isScriptFile(file) ? contractsOf(value) : value
    unit.entries = await this.#entries(unit, written instanceof Promise ? await written : written, origin, trail, 0)
  }

  async #readFolder(unit: Unit, folder: string, trail: string[]): Promise<void> {
    const parts = new Map<string, Unit>()
    for (const file of this.#environment.disk.contractsIn(folder)) {
      if (!trail.includes(file)) parts.set(file, await this.read(file, trail))
    }
    const referrers = new Map<string, Unit[]>()
    for (const [file, part] of parts) {
      for (const other of [...part.references.named, ...part.references.imported]) {
        if (other !== file) append(referrers, other, part)
      }
    }
    const listedFolders = [...referrers.keys()].filter(
      (path) => !parts.has(path) && this.#environment.disk.stat(path)?.isDirectory(),
    )
    for (const [file, part] of parts) {
      const users = referrers.get(file) ?? []
      // A script that another imports for its data alone still has its own agreements to give.
      const shares = (user: Unit): boolean =>
        user.references.named.has(file) || [...part.sources].some((source) => user.sources.has(source))
      const onlyImported = isScriptFile(file) && part.entries.length > 0 && !users.some(shares)
      const inCycle = part.refusals.some((refusal) => refusal instanceof Cycle)
      const listed = listedFolders.some((path) => this.#current.get(path)?.references.stamps.has(file))
      if (((!users.length || onlyImported) && !listed) || inCycle) unit.entries.push(...this.#absorb(unit, part))
      else unit.references.absorb(part.references)
    }
    // A file may have been added anywhere below, so a folder is never taken as unchanged.
    unit.references.stamps.set(folder, '\0')
  }

  async #entries(unit: Unit, given: unknown, origin: Origin, trail: string[], depth: number): Promise<object[]> {
    const written = defaultOf(given)
    try {
      if (written == null || written === false) return []
      if (depth > limits.nesting)
        throw new Refusal(
          origin,
          `Entries nest more than ${limits.nesting} deep.`,
          'Look for a list that holds itself.',
        )
      if (typeof written === 'string') return await this.#listed(unit, written, origin, trail)
      if (isOpenApiEntry(written)) return await this.#described(unit, written, originOf(written) ?? origin)
      if (!Array.isArray(written)) return [await this.#entry(unit, written, originOf(written) ?? origin, trail, depth)]
      const lists: object[][] = []
      for (const [at, item] of written.entries())
        lists.push(await this.#entries(unit, item, locate(written, [at], origin), trail, depth + 1))
      return lists.flat()
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      unit.refusals.push(error)
      return []
    }
  }

  async #listed(unit: Unit, name: string, origin: Origin, trail: string[]): Promise<object[]> {
    const { root, disk } = this.#environment
    const path = unit.references.find(name, origin)
    if (trail.includes(path)) {
      const files = [...trail.slice(trail.indexOf(path)), path].map((file) => shownPath(root, file))
      throw new Cycle(
        origin,
        `These files list each other in a cycle: ${files.join(' → ')}`,
        'Remove one of the references.',
      )
    }
    if (!isDataFile(path) && !isScriptFile(path) && !disk.stat(path)?.isDirectory())
      await unit.references.read(path, origin)
    return this.#absorb(unit, await this.read(path, trail))
  }

  async #described(unit: Unit, written: Fields, origin: Origin): Promise<object[]> {
    // Most contracts have no description, and need not wait for its converter to load.
    const { expand } = await import('../openapi/expand.ts')
    const { references } = unit
    const refuse = (refusal: Refusal): void => void unit.refusals.push(refusal)
    unit.sources.add(written)
    const description = await expand(written, origin, {
      references,
      refuse,
      place: (entry) =>
        Object.assign(mark(entry, origin), { $source: sourceOf(this.#environment.root, originOf(entry) ?? origin) }),
      inliner: new Inliner(references, this.#schemas, refuse),
    })
    unit.descriptions.push(description)
    return entriesOf(description)
  }

  async #entry(unit: Unit, written: unknown, origin: Origin, trail: string[], depth: number): Promise<object> {
    if (isHandler(written)) {
      unit.sources.add(written)
      const entry = (await this.#environment.modules()).entryFor(written)
      return mark({ ...entry, $source: sourceOf(this.#environment.root, origin) }, origin)
    }
    const kind = isFields(written) && kindOf(written)
    if (!kind || kind === 'openapi') {
      const remedy = 'Give it a "request" and a "response". If this file is no contract, start its name with "_".'
      const keys = isFields(written)
        ? `the keys ${Object.keys(written).slice(0, 6).join(', ') || '(none)'}`
        : `a ${typeof written}`
      throw new Refusal(origin, `Expected an agreement, a namespace, a resource or a store, got ${keys}.`, remedy)
    }
    for (const source of [written, own(written, 'request'), own(written, 'response')])
      if (Object(source) === source) unit.sources.add(source)
    const inliner = new Inliner(unit.references, this.#schemas, (refusal) => unit.refusals.push(refusal))
    const entry = await (kind === 'namespace'
      ? inliner.namespace(written, origin, (contracts, here) => this.#entries(unit, contracts, here, trail, depth + 1))
      : inliner[kind](written, origin, (here) => sourceOf(this.#environment.root, here)))
    return Object.assign(entry as object, { $source: sourceOf(this.#environment.root, origin) })
  }
}

class Cycle extends Refusal {}
