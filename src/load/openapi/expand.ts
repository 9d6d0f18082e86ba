/** Expands a description to ordinary agreements and stores, through the converter that `entente import` uses. */

import { openapi } from '../../contract/keys/openapi.ts'
import type { Key } from '../../contract/keys/section.ts'
import { FREE_KEY } from '../../contract/keys/section.ts'
import { locate, type Origin, Refusal } from '../../files/origins.ts'
import { Conversion } from '../../import/conversion.ts'
import { textOf } from '../../import/foreign.ts'
import { describe } from '../../import/openapi/convert.ts'
import { inOrder } from '../../import/openapi/order.ts'
import { originOfApi } from '../../import/openapi/servers.ts'
import type { Files } from '../../import/sources.ts'
import { type Fields, own, show, stringify } from '../../values/json.ts'
import { suggest } from '../../values/suggest.ts'
import type { References } from '../entries/references.ts'
import { type Description, entriesOf, isDescription, type Neighbours } from './description.ts'
import { changedOperations } from './operations.ts'
import type { Reading } from './reading.ts'
import { changedStores } from './stores.ts'

function checkKeys(entry: Fields, origin: Origin): void {
  for (const [key, value] of Object.entries(entry)) {
    if (FREE_KEY.test(key) || value == null) continue
    const here = locate(entry, [key], origin)
    const [test, expected] = (own(openapi.keys, key) as Key | undefined)?.rule ?? []
    if (!test)
      throw new Refusal(here, `An "openapi" entry has no key "${key}".`, suggest(key, Object.keys(openapi.keys)))
    if (!test(value)) throw new Refusal(here, `Expected ${expected}, got ${show(value)}.`, `Change "${key}".`)
  }
}

async function descriptionOf(entry: Fields, origin: Origin, references: References): Promise<[Fields, Origin]> {
  checkKeys(entry, origin)
  const name = String(entry.openapi)
  const here = locate(entry, ['openapi'], origin)
  if (/^https?:\/\//i.test(name))
    throw new Refusal(here, 'A description is not fetched from a URL.', 'Save it as a file, and name that.')
  const read = await references.read(references.find(name, here), here)
  if (isDescription(read.value)) return [read.value, read.origin]
  throw new Refusal(
    here,
    `"${name}" is no OpenAPI description.`,
    'Name the file that has the key "openapi" or "swagger".',
  )
}

/** The loader watches each file that a `$ref` names, and does not take it for a contract. */
function filesOf({ references, refuse }: Reading): Files {
  return {
    has: (file) => references.isFile(file),
    read(file) {
      try {
        return references.data(file)
      } catch (error) {
        if (error instanceof Refusal) refuse(error)
        throw error
      }
    },
  }
}

/** `written` is a description, or an entry that names one. */
export async function expand(
  written: Fields,
  origin: Origin,
  reading: Reading,
  neighbours?: Neighbours,
): Promise<Description> {
  const entry: Fields = isDescription(written) ? {} : written
  const [document, top] = entry === written ? await descriptionOf(entry, origin, reading.references) : [written, origin]
  const conversion = new Conversion()
  conversion.reading = top
  const options = {
    backend: true,
    state: entry.state !== false,
    enforce: entry.enforce === true,
    taken: neighbours?.taken,
    auth: neighbours?.hasSignIn ? false : (entry.auth as Fields | false | undefined),
    base: (entry.base ?? undefined) as string | undefined,
  }
  const { operations, stores } = describe(document, conversion, filesOf(reading), options)
  const { notes } = conversion
  for (const { origin: here, message, remedy, severity } of notes) {
    if (severity === 'error') reading.refuse(new Refusal(here, message, remedy ?? ''))
  }
  const changed = await changedOperations(entry, origin, operations, reading)
  const ordered = inOrder(operations.map((one) => ({ ...one.operation, file: '', converted: one })))
  const variants = new Map<string, Promise<Description>>()
  const description: Description = {
    title: textOf(own(document.info, 'title')),
    version: textOf(own(document.info, 'version')),
    origin: originOfApi(document),
    operations: new Map(ordered.map(({ converted }) => [changed.get(converted) ?? converted.agreement, converted])),
    changed: new Set(changed.values()),
    stores: await changedStores(entry, origin, stores, reading),
    entry: entry === written ? origin : undefined,
    notes,
    among(others) {
      const key = stringify(others)
      if (!variants.has(key)) variants.set(key, expand(written, origin, reading, others))
      return variants.get(key) as Promise<Description>
    },
  }
  for (const one of entriesOf(description)) reading.place(one)
  return description
}
