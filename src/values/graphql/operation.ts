/** One operation of a document: its errors under a schema, what it selects, and a generated result. */

import {
  type DocumentNode,
  executeSync,
  GraphQLError,
  type GraphQLFieldResolver,
  type GraphQLInputType,
  type GraphQLObjectType,
  type GraphQLSchema,
  getOperationAST,
  getVariableValues,
  Kind,
  type OperationDefinitionNode,
  print,
  separateOperations,
  typeFromAST,
  valueFromASTUntyped,
} from 'graphql'
import { expectValues, spend } from '../budget.ts'
import { type Difference, differs } from '../difference.ts'
import { copy, type FieldPath, type Fields, isText, show } from '../json.ts'
import { limits } from '../limits.ts'
import { messageOf } from '../thrown.ts'
import { type Input, resultSchema, variablesSchema, variationSchema, withTypenames } from './describe.ts'
import { signingOf } from './model/users.ts'
import { costOf } from './resolve/cost.ts'
import { exampleInputs } from './resolve/leaves.ts'
import { resolveField } from './resolve/resolver.ts'
import { type Source, World } from './resolve/world.ts'
import { type FieldDefinition, type Selection, Selector } from './selection.ts'
import { asError, showError, TOO_DEEP } from './sources.ts'
import { withFragmentTypes } from './typenames.ts'
import type { Generating, GraphqlError, GraphqlSource } from './types.ts'
import { errorsIn } from './validation.ts'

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

  constructor(source: GraphqlSource, document: DocumentNode | GraphQLError, name?: string, schema?: GraphQLSchema) {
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
    this.#errors = errorsIn(document, schema)
    if (this.#errors.length) return
    const root = schema.getRootType(definition.operation)
    if (!root) throw new Error(`Schema is not configured to execute ${definition.operation} operation.`)
    const fragments = document.definitions.filter((one) => one.kind === Kind.FRAGMENT_DEFINITION)
    const selection = new Selector(schema, fragments).select(root, [definition.selectionSet])
    if (selection.depth > limits.nesting) throw new Error(TOO_DEEP)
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

  /** The schema's fields that it selects, such as `User.name`. */
  get coordinates(): string[] {
    const selections = new Set(this.#selection ? [this.#selection] : [])
    const found = new Set<string>()
    for (const { branches } of selections)
      for (const { types, fields } of branches)
        for (const { definition, selection } of fields.filter((field) => !field.definition.name.startsWith('__'))) {
          for (const type of types.flatMap((one) => [one, ...one.getInterfaces()]))
            if (type.getFields()[definition.name]) found.add(`${type.name}.${definition.name}`)
          if (selection) selections.add(selection)
        }
    return [...found]
  }

  /** The names of the fields that it selects at the top. */
  get rootFields(): string[] {
    return (this.#definition?.selectionSet.selections ?? []).map((one) =>
      one.kind === Kind.FIELD ? one.name.value : '',
    )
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

  /** The values that the document gives to variables which are not sent. */
  get defaults(): Fields {
    const pairs = (this.#definition?.variableDefinitions ?? []).flatMap(({ variable, defaultValue }) =>
      defaultValue ? [[variable.name.value, valueFromASTUntyped(defaultValue)]] : [],
    )
    return copy(Object.fromEntries(pairs))
  }

  /** How many fields it selects, once its fragments are spread. */
  get size(): number {
    return this.#selection?.size ?? 0
  }

  /** The most values that its result could have. */
  cost(variables: Fields, size?: Generating['size']): number {
    return costOf(this.#selection as Selection, this.#coerced(variables).coerced ?? {}, size)
  }

  exampleVariables(given: Fields, seed: string): Fields {
    return exampleInputs(this.#variables, given, this.name ?? '', seed)
  }

  withTypenames(data: unknown): unknown {
    if (this.#selection || !this.#definition) return withTypenames(data, this.#selection)
    return withFragmentTypes(data, this.#definition.selectionSet, this.#document as DocumentNode)
  }

  /** Without a schema: the objects whose `__typename` the client needs, and whose fields do not tell it. */
  lackingTypenames(data: unknown, root: FieldPath): Difference[] {
    const found: Difference[] = []
    const note = (path: FieldPath, types: string[]): void => {
      const expected = `${types.map(show).join(' or ')}, by which the client reads its fragments`
      found.push(...differs([...root, ...path, '__typename'], expected, undefined))
    }
    if (this.#definition) withFragmentTypes(data, this.#definition.selectionSet, this.#document as DocumentNode, note)
    return found
  }

  /** Whether one of its root fields signs the user in or out. */
  get signing(): 'in' | 'out' | undefined {
    const fields = this.type === 'mutation' ? this.#selection?.branches[0]?.fields : undefined
    const signing = fields?.map(({ definition }) => signingOf(definition)).find(Boolean)
    return signing === 'up' ? 'in' : signing
  }

  generate(options: Generating): Fields {
    const cost = this.cost(options.variables, options.size)
    const refused = (message: string): Fields => ({ errors: [coded(new GraphQLError(message), 'TOO_MANY_VALUES')] })
    if (cost > limits.generated)
      return refused(
        `This operation asks for up to ${count(cost)} values, and the mock generates at most ${count(limits.generated)}. Ask for fewer rows, or nest fewer lists.`,
      )
    try {
      expectValues(cost)
      const { access } = options.records
      const pads = this.type === 'query' && options.size === 'long'
      const isTrial = options.isTrial || pads || this.type === 'subscription'
      return access[isTrial ? 'trial' : 'transaction'](() => this.#execute({ ...options, pads }))
    } catch (error) {
      return refused(`This operation is refused: ${messageOf(error)}.`)
    }
  }

  /** Throws once the budget is used up. */
  #execute(options: Generating): Fields {
    const schema = this.#schema as GraphQLSchema
    const world = new World(schema, options)
    const type = schema.getRootType((this.#definition as OperationDefinitionNode).operation) as GraphQLObjectType
    let overspent: unknown
    const fieldResolver: GraphQLFieldResolver<Source, unknown> = (parent, args, _, info) => {
      // The executor would take a throw for the error of one field, and go on with the others.
      try {
        if (!overspent) spend()
      } catch (error) {
        overspent = error
      }
      const field = parent.type.getFields()[info.fieldName] as FieldDefinition
      return overspent ? null : resolveField({ world, parent, field, args, info })
    }
    const { data, errors } = executeSync({
      schema,
      document: this.#document as DocumentNode,
      operationName: this.name,
      variableValues: options.variables,
      rootValue: { type, key: type.name, turn: 0, given: options.known } satisfies Source,
      fieldResolver,
      typeResolver: (source: Source) => source.type.name,
    })
    if (overspent) throw overspent
    return copy({ data, errors })
  }
}
