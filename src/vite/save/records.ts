/** Writes the present records of stores into the contracts as their first records, or else gives the text to paste. */
import { dirname, join } from 'node:path'
import type { SaveResult } from '../../../devtools-panel/dev-actions.ts'
import { Catalogue } from '../../catalogue/catalogue.ts'
import { showPlace } from '../../contract/model.ts'
import { REDACTED, Scrubber } from '../../credentials/scrubber.ts'
import { parseData } from '../../files/data.ts'
import { Document } from '../../files/origins.ts'
import type { Loader } from '../../load/loader.ts'
import { draw } from '../../records/generate/identity.ts'
import type { Model } from '../../records/model/model.ts'
import { Stores } from '../../records/stores.ts'
import { canonical, type Fields, isFields, isText, listOf, mapFields, own } from '../../values/json.ts'
import { HttpError } from '../guard.ts'
import { loadSound } from './contracts.ts'
import { maskedPlaces } from './credentials.ts'
import { Edits, LeftAlone } from './edits.ts'
import { toYaml, wholeText, withMember } from './insert.ts'
import { type Place, placeOf } from './store-place.ts'

interface Keeping {
  model: Model
  /** The keys that the store gets. */
  keys: Fields
  /** The places of the credentials that were replaced, and the fields that hold them. */
  redacted: string[]
  redactedFields: string[]
}

/** The redacted value, or a generated one where the store's own rules refuse that. */
function standIn(model: Model, name: string, masked: unknown, record: Fields): unknown {
  const isUnique = model.definition.unique.some((key) => key.includes(name))
  const isRefused = isUnique || model.checkField(name, masked, []).length > 0
  return typeof masked !== 'object' && isRefused ? draw({ model, seed: REDACTED }, name, record[model.key]) : masked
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
    return mapFields(record, (value, name) =>
      mayChange(name) && own(masked, name) !== value ? standIn(model, name, own(masked, name), record) : value,
    )
  })
  const differs = (name: string): boolean =>
    given.some((record, at) => canonical(own(record, name)) !== canonical(own(records[at], name)))
  const redactedFields = [...new Set(given.flatMap(Object.keys))].filter(differs)
  const { count, schema, defaults } = model.definition
  const declared = [...model.fields.values()].flatMap(({ name, inferred }) => (inferred ? [] : name))
  const lacks = (name: string): boolean => records.some((record) => own(record, name) === undefined)
  // A schema also fills the objects inside a record.
  const wouldGrow = records.length > 0 && (schema !== undefined || [...declared, ...Object.keys(defaults)].some(lacks))
  const keys = { ...(count > records.length && { count: records.length }), ...(wouldGrow && { exact: true }), records }
  return { model, keys, redacted: maskedPlaces(given, records, [model.name]), redactedFields }
}

function edit(
  edits: Edits,
  { source, find }: Place,
  { records, ...others }: Fields,
  loaded: Map<string, Document>,
): void {
  if (!source) throw new LeftAlone('A description has no place for records.')
  let recordsFile: unknown
  edits.change(source.file, (document) => {
    // An earlier store's records may have moved the lines, and leave the paths as they were.
    const [path, second] = find(loaded.get(document.file) ?? document)
    if (!loaded.has(document.file)) loaded.set(document.file, document)
    if (!path || second) return undefined
    const declared = path.reduce(own, parseData(document).value)
    if (isText(declared)) return withMember(document, path, { name: declared, ...others, records })
    recordsFile = own(declared, 'records')
    const members = Object.entries(isText(recordsFile) ? others : { ...others, records })
    return members.reduce<string | undefined>(
      (text, [key, value]) => text && withMember(new Document(document.file, text), [...path, key], value),
      document.text,
    )
  })
  if (isText(recordsFile))
    edits.change(join(dirname(source.file), recordsFile), (document) => wholeText(document, records))
}

/** Whether the stores of these contracts start with just the records that were to be saved. */
function startWith(entries: unknown[], keepings: Keeping[]): boolean {
  const stores = new Stores(() => {})
  stores.define(Catalogue.read(entries), 0)
  return keepings.every(
    ({ model, keys }) =>
      canonical(stores.table(model.name).rows.map(({ record }) => record)) === canonical(keys.records),
  )
}

function requireFitting({ model, keys }: Keeping): void {
  for (const record of keys.records as Fields[]) {
    const lacking = [...model.fields.values()].find(
      ({ name, required, inferred }) => required && !inferred && own(record, name) === undefined,
    )
    if (lacking)
      throw new HttpError(
        422,
        `The record ${record[model.key]} of ${model.name} has no ${lacking.name}. Give it one first.`,
      )
  }
}

function pasteFor({ model, keys }: Keeping, { source, isInferred }: Place): string {
  if (!isInferred) return `# In the store ${model.name}${showPlace(source)}\n${toYaml(keys)}`
  const where = source
    ? `In the entry${showPlace(source)}`
    : 'In an entry that has "openapi: <the description\'s file>"'
  return `# ${where}\n${toYaml({ stores: { [model.name]: keys } })}`
}

export async function saveRecords(loader: Loader, { stores }: Fields): Promise<SaveResult> {
  const loaded = await loadSound(loader)
  const catalogue = Catalogue.read(loaded.entries)
  const keepings = listOf(stores).map((one) => keepingOf(one, catalogue))
  if (!keepings[0]) throw new HttpError(400, 'Send the "stores" to save.')
  keepings.forEach(requireFitting)
  const redacted = keepings.flatMap((one) => one.redacted)
  const notes = redacted.length
    ? [
        `What was entered in ${redacted.join(', ')} stays in this browser, so that no credential is committed. The file has "${REDACTED}" there, or a generated value.`,
      ]
    : []
  const placed = keepings.map((keeping) => [keeping, placeOf(keeping.model, loaded)] as const)
  const source = placed[0]?.[1].source
  try {
    const edits = new Edits(loader)
    const documents = new Map<string, Document>()
    for (const [{ keys }, place] of placed) edit(edits, place, keys, documents)
    await edits.write((entries) => startWith(entries, keepings))
    const fields = keepings.map(({ model, redactedFields }) => [model.name, redactedFields])
    return { source, notes, redacted: Object.fromEntries(fields) }
  } catch (error) {
    if (!(error instanceof LeftAlone)) throw error
    const paste = placed.map((one) => pasteFor(...one)).join('\n')
    return { source, paste, notes: [`${error.message} Nothing was written.`, ...notes] }
  }
}
