/** Parses documents, and builds each schema once. */

import {
  buildASTSchema,
  buildClientSchema,
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  type IntrospectionQuery,
  Kind,
  type ParseOptions,
  parse,
  Source,
} from 'graphql'
import { isText, listOf, own } from '../json.ts'
import { limits } from '../limits.ts'
import { Recent } from '../recent.ts'
import { messageOf } from '../thrown.ts'
import type { GraphqlSchema, GraphqlSource, GraphqlText } from './types.ts'

export const TOO_DEEP: string = `This nests more than ${limits.nesting} deep, which is the limit.`

export function asError(thrown: unknown): GraphQLError {
  if (thrown instanceof GraphQLError) return thrown
  // The parser and the validator recurse, and have no limit of their own.
  const isOverflow = /call stack|too much recursion/i.test(messageOf(thrown))
  return new GraphQLError(isOverflow ? TOO_DEEP : messageOf(thrown))
}

/** For a contract's own text: the message, after the file and the line that it speaks of. */
export function showError({ message, source, locations }: GraphQLError): string {
  const [at] = locations ?? []
  if (!at) return message
  return `${source?.name ? `${source.name}:` : 'At '}${at.line}:${at.column}: ${message}`
}

function parseOne(text: GraphqlText, options: ParseOptions): DocumentNode {
  if (isText(text)) return parse(new Source(text, ''), options)
  return 'body' in text ? parse(new Source(text.body, text.name), options) : (text as DocumentNode)
}

function parseAll(source: GraphqlSource, options: ParseOptions): DocumentNode {
  const definitions = listOf<GraphqlText>(source).flatMap((text) => parseOne(text, options).definitions)
  return { kind: Kind.DOCUMENT, definitions }
}

function orError<Value>(make: () => Value): Value | GraphQLError {
  try {
    return make()
  } catch (error) {
    return asError(error)
  }
}

export const documentOf = (source: GraphqlSource): DocumentNode | GraphQLError =>
  orError(() => parseAll(source, { maxTokens: limits.count }))

/** Checking a schema takes longer than building it, and large public ones have slips that do a mock no harm. */
function build(written: GraphqlSchema): GraphQLSchema {
  const introspection = [written, own(written, 'data')].find((one) => own(one, '__schema'))
  if (introspection) return buildClientSchema(introspection as IntrospectionQuery, { assumeValid: true })
  const schema = buildASTSchema(parseAll(written as GraphqlSource, { noLocation: true }), { assumeValid: true })
  if (!schema.getQueryType()) throw new Error('It has no type "Query".')
  return schema
}

const schemas = new Recent<GraphqlSchema, GraphQLSchema | GraphQLError>(8)

export function schemaFrom(written: GraphqlSchema): GraphQLSchema | GraphQLError {
  return (
    schemas.get(written) ??
    schemas.set(
      written,
      orError(() => build(written)),
    )
  )
}
