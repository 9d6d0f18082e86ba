/** Reads the files that a `graphql` entry names: SDL, an introspection result, and documents with their imports. */
import { basename } from 'node:path'
import { isFileName } from '../../contract/keys/graphql.ts'
import type { Origin } from '../../files/origins.ts'
import { plain } from '../../files/plain.ts'
import { readDocument } from '../../files/text.ts'
import { listOf } from '../../values/json.ts'
import type { References } from './references.ts'

const GRAPHQL_FILE = /\.(graphqls?|gql|sdl)$/i
/** The way in which `graphql-tag` and its bundler plugins share fragments. */
const IMPORT = /^#\s*import\s+(?:.*\sfrom\s+)?["']([^"']+)["']/gm

export async function graphqlSource(written: unknown, origin: Origin, references: References): Promise<unknown> {
  const seen = new Set<string>()
  const read = async (item: unknown, from: Origin): Promise<unknown[]> => {
    if (!isFileName(item)) return [plain(item, from)]
    const file = references.find(item, from)
    if (seen.has(file)) return []
    seen.add(file)
    if (!GRAPHQL_FILE.test(file)) return [(await references.read(file, from)).value]
    const document = readDocument(file)
    const parts: unknown[] = [{ name: basename(file), body: document.text }]
    for (const { 1: name, index: offset } of document.text.matchAll(IMPORT))
      parts.push(...(await read(name, { document, spot: { offset } })))
    return parts
  }
  const parts: unknown[] = []
  for (const item of listOf(written)) parts.push(...(await read(item, origin)))
  return parts.length === 1 ? parts[0] : parts
}
