/** Parses documents and builds schemas, each once. */
import {
  buildASTSchema,
  buildClientSchema,
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  type IntrospectionQuery,
  Kind,
  parse,
  Source,
} from 'graphql'
import { isText, listOf, own } from '../json.ts'
import { messageOf } from '../thrown.ts'
import type { GraphqlSchema, GraphqlSource, GraphqlText } from './types.ts'

/** Keeps the latest `most` of what is made from a text or an object. */
export class Recent<Value> {
  readonly #values = new Map<unknown, Value>()
  readonly #most: number

  constructor(most: number) {
    this.#most = most
  }

  get(key: unknown, make: () => Value): Value {
    const value = this.#values.has(key) ? (this.#values.get(key) as Value) : make()
    this.#values.delete(key)
    this.#values.set(key, value)
    if (this.#values.size > this.#most) this.#values.delete(this.#values.keys().next().value)
    return value
  }
}

export const asError = (thrown: unknown): GraphQLError =>
  thrown instanceof GraphQLError ? thrown : new GraphQLError(messageOf(thrown))

/** For a contract's own text: the message, after the file and the line that it speaks of. */
export function showError({ message, source, locations }: GraphQLError): string {
  const [at] = locations ?? []
  if (!at) return message
  return `${source?.name ? `${source.name}:` : 'At '}${at.line}:${at.column}: ${message}`
}

function parseOne(text: GraphqlText, noLocation: boolean): DocumentNode {
  if (isText(text)) return parse(new Source(text, ''), { noLocation })
  return 'body' in text ? parse(new Source(text.body, text.name), { noLocation }) : (text as DocumentNode)
}

function parseAll(source: GraphqlSource, noLocation = false): DocumentNode {
  const definitions = listOf<GraphqlText>(source).flatMap((text) => parseOne(text, noLocation).definitions)
  return { kind: Kind.DOCUMENT, definitions }
}

function orError<Value>(make: () => Value): Value | GraphQLError {
  try {
    return make()
  } catch (error) {
    return asError(error)
  }
}

const documents = new Recent<DocumentNode | GraphQLError>(1000)

export function documentOf(source: GraphqlSource): DocumentNode | GraphQLError {
  return documents.get(source, () => orError(() => parseAll(source)))
}

/** Checking a schema takes longer than building it, and large public ones have slips that do a mock no harm. */
function build(written: GraphqlSchema): GraphQLSchema {
  const introspection = [written, own(written, 'data')].find((one) => own(one, '__schema'))
  if (introspection) return buildClientSchema(introspection as IntrospectionQuery, { assumeValid: true })
  const schema = buildASTSchema(parseAll(written as GraphqlSource, true), { assumeValid: true })
  if (!schema.getQueryType()) throw new Error('It has no type "Query".')
  return schema
}

const schemas = new Recent<GraphQLSchema | GraphQLError>(8)

export function schemaFrom(written: GraphqlSchema): GraphQLSchema | GraphQLError {
  return schemas.get(written, () => orError(() => build(written)))
}
