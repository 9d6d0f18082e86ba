/** Keeps the operations that were read lately. Clients choose the documents, so what is kept is bounded by weight. */
import { type DocumentNode, GraphQLError, type GraphQLSchema } from 'graphql'
import { isText } from '../json.ts'
import { Recent } from '../recent.ts'
import { Operation } from './operation.ts'
import { documentOf, schemaFrom } from './sources.ts'
import type { GraphqlSchema, GraphqlSource } from './types.ts'

interface Entry {
  document: DocumentNode | GraphQLError
  operations: { name?: string; schema?: GraphQLSchema; operation: Operation }[]
}

/** Weights are in characters of a document, each of which takes about 100 bytes once it is parsed. */
const MOST_WEIGHT = 400_000
const OPERATION_WEIGHT = 200
const FIELD_WEIGHT = 20

const ofTexts = new Recent<string, Entry>(MOST_WEIGHT)
/** Only contracts have documents that are no text. */
const ofObjects = new WeakMap<object, Entry>()

function keep(source: GraphqlSource, entry: Entry): void {
  if (!isText(source)) return void ofObjects.set(source, entry)
  const weights = entry.operations.map(({ operation }) => OPERATION_WEIGHT + operation.size * FIELD_WEIGHT)
  ofTexts.set(
    source,
    entry,
    weights.reduce((sum, weight) => sum + weight, source.length),
  )
}

/** A schema that cannot be built counts as none. The contract's check reports it. */
export function operationIn(source: GraphqlSource, name: string | undefined, written?: GraphqlSchema): Operation {
  const built = written === undefined ? undefined : schemaFrom(written)
  const schema = built instanceof GraphQLError ? undefined : built
  const kept = isText(source) ? ofTexts.get(source) : ofObjects.get(source)
  const known = kept?.operations.find((one) => one.name === name && one.schema === schema)
  if (known) return known.operation
  const entry = kept ?? { document: documentOf(source), operations: [] }
  const operation = new Operation(source, entry.document, name, schema)
  if (operation.type) entry.operations.push({ name, schema, operation })
  keep(source, entry)
  return operation
}
