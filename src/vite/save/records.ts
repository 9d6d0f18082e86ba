/** Writes the present records of stores into the contracts as their first records, or else gives the text to paste. */
import { dirname, join } from 'node:path'
import type { SaveResult } from '../../../devtools-panel/dev-actions.ts'
import { Catalogue } from '../../catalogue/catalogue.ts'
import type { DeclaredStore } from '../../contract/model.ts'
import { REDACTED, Scrubber } from '../../credentials/scrubber.ts'
import { parseData } from '../../files/data.ts'
import { Document } from '../../files/origins.ts'
import type { Loaded, Loader } from '../../load/loader.ts'
import type { Model } from '../../records/model/model.ts'
import {
  canonical,
  type FieldPath,
  type Fields,
  isFields,
  isText,
  listOf,
  mapFields,
  own,
  walk,
} from '../../values/json.ts'
import { HttpError } from '../guard.ts'
import { loadSound } from './contracts.ts'
import { maskedPlaces } from './credentials.ts'
import { Edits, LeftAlone } from './edits.ts'
import { toYaml, wholeText, withMember } from './insert.ts'

interface Keeping {
  model: Model
  /** The keys that the store gets. */
  keys: Fields
  redacted: string[]
}

/** A browser may have filled in a real password. So a credential that was entered is redacted, and one of the contract's stays. */
function keepingOf(sent: unknown, catalogue: Catalogue): Keeping {
  const model = catalogue.models.get(String(own(sent, 'name')))
  const given = own(sent, 'records')
  if (!Array.isArray(given) || !given.every(isFields)) throw new HttpError(400, 'Send the "records" of each store.')
  if (!model) throw new HttpError(404, `No contract file has a store "${own(sent, 'name')}".`)
  const scrubber = new Scrubber()
  const records = given.map((record) => {
    const entered = listOf(own(own(sent, 'entered'), String(record[model.key])))
    const masked = entered.length ? (scrubber.scrubData(record) as Fields) : record
    const mayChange = (name: string): boolean => entered.includes(name) && name !== model.key && !model.relation(name)
    return mapFields(record, (value, name) => (mayChange(name) ? own(masked, name) : value))
  })
  const lacksField = records.some((record) =>
    [...model.fields.values()].some(({ name, inferred }) => !inferred && own(record, name) === undefined),
  )
  const keys = {
    records,
    ...(model.definition.count > records.length && { count: records.length }),
    ...(lacksField && { exact: true }),
  }
  return { model, keys, redacted: maskedPlaces(given, records, [model.name]) }
}

/** Where the store's keys go: a file, and how to find their place in it. */
interface Place {
  file?: string
  find(root: unknown): FieldPath[]
}

function pathsTo(root: unknown, isMeant: (value: Fields, path: FieldPath) => boolean): FieldPath[] {
  const paths: FieldPath[] = []
  walk(root, (value, path) => isFields(value) && isMeant(value, path) && paths.push(path))
  return paths
}

function placeOf({ definition }: Model, _loaded: Loaded): Place {
  const { name, source } = definition as DeclaredStore
  const isDeclaration = (value: Fields, path: FieldPath): boolean =>
    ['store', 'resource'].includes(String(path.findLast(isText))) &&
    String(value.name).split('/').findLast(Boolean) === name
  return { file: source?.file, find: (root) => pathsTo(root, isDeclaration) }
}

function edit(edits: Edits, { file, find }: Place, { records, ...others }: Fields): void {
  if (!file) throw new LeftAlone('No contract file has a place for them.')
  let recordsFile: unknown
  edits.change(file, (document) => {
    const { value: root } = parseData(document)
    const [path, second] = find(root)
    if (!path || second) return undefined
    recordsFile = [...path, 'records'].reduce(own, root)
    const members = Object.entries(isText(recordsFile) ? others : { ...others, records })
    return members.reduce<string | undefined>(
      (text, [key, value]) => text && withMember(new Document(document.file, text), [...path, key], value),
      document.text,
    )
  })
  if (isText(recordsFile)) edits.change(join(dirname(file), recordsFile), (document) => wholeText(document, records))
}

export async function saveRecords(loader: Loader, { stores }: Fields): Promise<SaveResult> {
  const loaded = await loadSound(loader)
  const catalogue = Catalogue.read(loaded.entries)
  const keepings = listOf(stores).map((one) => keepingOf(one, catalogue))
  if (!keepings[0]) throw new HttpError(400, 'Send the "stores" to save.')
  const names = keepings.map(({ model }) => model.name)
  const redacted = keepings.flatMap((one) => one.redacted)
  const notes = [
    ...(names[1] ? [`The records of ${names.slice(1).join(' and ')} go with them, because they are referred to.`] : []),
    ...(redacted.length
      ? [`What was entered in ${redacted.join(', ')} is now "${REDACTED}", so that no credential is committed.`]
      : []),
  ]
  const { source } = keepings[0].model.definition as DeclaredStore
  try {
    const edits = new Edits(loader)
    for (const { model, keys } of keepings) edit(edits, placeOf(model, loaded), keys)
    await edits.write((entries) => {
      const { models } = Catalogue.read(entries)
      return keepings.every(
        ({ model, keys }) => canonical(models.get(model.name)?.definition.records) === canonical(keys.records),
      )
    })
    return { source, notes }
  } catch (error) {
    if (!(error instanceof LeftAlone)) throw error
    const paste = keepings.map(({ model, keys }) => `# In the store ${model.name}\n${toYaml(keys)}`).join('\n')
    return { source, paste, notes: [`${error.message} Give the store these keys.`, ...notes] }
  }
}
