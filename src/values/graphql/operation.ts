/** One operation of a document: its errors under a schema, what it selects, and a generated result. */
import {
  type DocumentNode,
  executeSync,
  GraphQLError,
  type GraphQLInputType,
  type GraphQLSchema,
  getOperationAST,
  getVariableValues,
  Kind,
  type OperationDefinitionNode,
  print,
  separateOperations,
  typeFromAST,
  validate,
} from 'graphql'
import { copy, type Fields, isText } from '../json.ts'
import { limits } from '../limits.ts'
import { type Input, resultSchema, variablesSchema, variationSchema, withTypenames } from './describe.ts'
import { costOf } from './generate/cost.ts'
import { exampleInputs } from './generate/leaves.ts'
import { Objects, type Thing } from './generate/objects.ts'
import { resolveField } from './generate/resolver.ts'
import { type Selection, Selector } from './selection.ts'
import { asError, documentOf, Recent, schemaFrom, showError } from './sources.ts'
import type { Generating, GraphqlError, GraphqlSchema, GraphqlSource } from './types.ts'

const count = (number: number): string => number.toLocaleString('en')

const coded = (error: GraphQLError, code: string): GraphqlError => ({ ...error.toJSON(), extensions: { code } })

/** The operation of this name, or the only one. */
function definitionIn(document: DocumentNode, name: string | undefined): OperationDefinitionNode | GraphQLError {
  const found = getOperationAST(document, name)
  if (found) return found
  if (name) return new GraphQLError(`Unknown operation named "${name}".`)
  const hasAny = document.definitions.some(({ kind }) => kind === Kind.OPERATION_DEFINITION)
  return new GraphQLError(
    hasAny ? 'Must provide operation name if query contains multiple operations.' : 'Must provide an operation.',
  )
}

export class Operation {
  readonly name?: string
  readonly type?: 'query' | 'mutation' | 'subscription'
  readonly #source: GraphqlSource
  readonly #definition?: OperationDefinitionNode
  #document?: DocumentNode
  #schema?: GraphQLSchema
  #selection?: Selection
  #errors: readonly GraphQLError[] = []
  #code = 'GRAPHQL_PARSE_FAILED'
  readonly #views: Record<string, Fields> = {}

  constructor(source: GraphqlSource, name: string | undefined, schema: GraphQLSchema | undefined) {
    const document = documentOf(source)
    const definition = document instanceof GraphQLError ? document : definitionIn(document, name)
    this.#source = source
    this.name = name
    if (definition instanceof GraphQLError) {
      this.#errors = [definition]
      return
    }
    this.name = definition.name?.value
    this.type = definition.operation
    this.#definition = definition
    // A contract's files may hold other operations, and fragments that only those use.
    this.#document = isText(source)
      ? (document as DocumentNode)
      : separateOperations(document as DocumentNode)[this.name ?? '']
    this.#code = 'GRAPHQL_VALIDATION_FAILED'
    try {
      if (schema) this.#select(schema, this.#document as DocumentNode, definition)
    } catch (error) {
      this.#errors = [asError(error)]
    }
  }

  #select(schema: GraphQLSchema, document: DocumentNode, definition: OperationDefinitionNode): void {
    this.#errors = validate(schema, document)
    if (this.#errors.length) return
    const root = schema.getRootType(definition.operation)
    if (!root) throw new Error(`Schema is not configured to execute ${definition.operation} operation.`)
    const fragments = document.definitions.filter((one) => one.kind === Kind.FRAGMENT_DEFINITION)
    const selection = new Selector(schema, fragments).select(root, [definition.selectionSet])
    if (selection.size > limits.count)
      throw new Error(`This operation selects more than ${count(limits.count)} fields once its fragments are spread.`)
    this.#schema = schema
    this.#selection = selection
  }

  /** What a client sends. */
  get text(): string {
    return isText(this.#source) ? this.#source : print(this.#document as DocumentNode)
  }

  /** What is wrong with a contract's own document, each with its place. */
  get problems(): string[] {
    return this.#errors.map(showError)
  }

  /** Whether it has been held against a schema, and fits. The schemas, the examples and `generate` need that. */
  get isTyped(): boolean {
    return !!this.#selection
  }

  #coerced(variables: Fields): ReturnType<typeof getVariableValues> {
    return getVariableValues(this.#schema as GraphQLSchema, this.#definition?.variableDefinitions ?? [], variables)
  }

  /** The errors with which a server refuses it, before any field is resolved. */
  errorsFor(variables: Fields): GraphqlError[] {
    if (!this.isTyped) return this.#errors.map((error) => coded(error, this.#code))
    return (this.#coerced(variables).errors ?? []).map((error) => coded(error, 'BAD_USER_INPUT'))
  }

  get #variables(): Input[] {
    return (this.#definition?.variableDefinitions ?? []).map(({ variable, type, defaultValue }) => ({
      name: variable.name.value,
      type: (this.#schema && typeFromAST(this.#schema, type)) as GraphQLInputType,
      defaultValue,
    }))
  }

  get resultSchema(): Fields {
    return (this.#views.result ??= resultSchema(this.#selection as Selection))
  }

  get variationSchema(): Fields {
    return (this.#views.variation ??= variationSchema(this.#selection as Selection))
  }

  get variablesSchema(): Fields {
    return (this.#views.variables ??= variablesSchema(this.#variables))
  }

  get variableNames(): string[] {
    return this.#variables.map(({ name }) => name)
  }

  /** The names of the variables that a request must give. */
  get requiredVariables(): string[] {
    return (this.#definition?.variableDefinitions ?? [])
      .filter(({ type, defaultValue }) => type.kind === Kind.NON_NULL_TYPE && !defaultValue)
      .map(({ variable }) => variable.name.value)
  }

  exampleVariables(given: Fields, seed: string): Fields {
    return exampleInputs(this.#variables, given, this.name ?? '', seed)
  }

  withTypenames(data: unknown): unknown {
    return withTypenames(data, this.#selection)
  }

  generate(options: Generating): Fields {
    const schema = this.#schema as GraphQLSchema
    const { coerced = {} } = this.#coerced(options.variables)
    const cost = costOf(this.#selection as Selection, coerced, options.size)
    if (cost > limits.generated) {
      const message = `This operation asks for up to ${count(cost)} values, and the mock generates at most ${count(limits.generated)}. Ask for fewer rows, or nest fewer lists.`
      return { errors: [coded(new GraphQLError(message), 'TOO_MANY_VALUES')] }
    }
    const objects = new Objects(schema, options)
    const root = schema.getRootType((this.#definition as OperationDefinitionNode).operation)
    const { data, errors } = executeSync({
      schema,
      document: this.#document as DocumentNode,
      operationName: this.name,
      variableValues: options.variables,
      rootValue: root && { ...objects.at(root, 1), given: options.known },
      fieldResolver: (parent: Thing, args, _, info) => resolveField(objects, parent, args, info),
      typeResolver: (thing: Thing) => thing.type.name,
    })
    return copy({ data, errors })
  }
}

const NO_SCHEMA = {}
const operations = new WeakMap<object, Recent<Map<string | undefined, Operation>>>()

/** A schema that cannot be built counts as none. The contract's check reports it. */
export function operationIn(source: GraphqlSource, name: string | undefined, written?: GraphqlSchema): Operation {
  const built = written === undefined ? undefined : schemaFrom(written)
  const schema = built instanceof GraphQLError ? undefined : built
  const recent = operations.get(schema ?? NO_SCHEMA) ?? new Recent<Map<string | undefined, Operation>>(1000)
  operations.set(schema ?? NO_SCHEMA, recent)
  const byName = recent.get(source, () => new Map())
  const operation = byName.get(name) ?? new Operation(source, name, schema)
  if (operation.type) byName.set(name, operation)
  return operation
}
