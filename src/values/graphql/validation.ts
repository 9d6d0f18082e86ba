/** Holds a document against a schema, as a server does. */
import {
  type DocumentNode,
  type GraphQLError,
  type GraphQLSchema,
  Kind,
  OverlappingFieldsCanBeMergedRule,
  specifiedRules,
  validate,
  visit,
} from 'graphql'

/** The rule on overlapping fields compares each pair of fields with one name, so it is left out past this many. */
const MOST_OF_ONE_NAME = 500
/** Servers offer them without a word in their schema's file. The executor ignores both, and gives the whole result. */
const INCREMENTAL = ['defer', 'stream']

function repeatsFields(document: DocumentNode): boolean {
  const counts = new Map<string, number>()
  visit(document, { Field: ({ name: { value } }) => void counts.set(value, (counts.get(value) ?? 0) + 1) })
  return [...counts.values()].some((count) => count > MOST_OF_ONE_NAME)
}

export function errorsIn(document: DocumentNode, schema: GraphQLSchema): GraphQLError[] {
  const leftOut = repeatsFields(document) && OverlappingFieldsCanBeMergedRule
  const isIncremental = ({ nodes: [node] = [] }: GraphQLError): boolean =>
    node?.kind === Kind.DIRECTIVE && INCREMENTAL.includes(node.name.value)
  const rules = specifiedRules.filter((rule) => rule !== leftOut)
  return validate(schema, document, rules).filter((error) => !isIncremental(error))
}
