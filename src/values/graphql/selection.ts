/** What an operation selects, with its fragments spread: for each type that an object may have, its fields. */
import {
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLCompositeType,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLSchema,
  getNamedType,
  isAbstractType,
  isCompositeType,
  Kind,
  SchemaMetaFieldDef,
  type SelectionSetNode,
  TypeMetaFieldDef,
  TypeNameMetaFieldDef,
} from 'graphql'

export type FieldDefinition = GraphQLField<unknown, unknown>

export interface SelectedField {
  /** The field's alias, or else its name. */
  key: string
  definition: FieldDefinition
  nodes: FieldNode[]
  /** A directive such as `@include` may leave it out. */
  optional: boolean
  selection?: Selection
}

/** Types from which the same is selected. */
export interface Branch {
  types: GraphQLObjectType[]
  fields: SelectedField[]
}

export interface Selection {
  branches: Branch[]
  /** How many fields it has at any depth. Fragments that spread each other can make that vast. */
  size: number
  /** How many selections are inside one another, this one included. */
  depth: number
}

const META = [TypeNameMetaFieldDef, SchemaMetaFieldDef, TypeMetaFieldDef]
const CONDITIONS = ['skip', 'include', 'defer']

export class Selector {
  readonly #schema: GraphQLSchema
  readonly #fragments: Map<string, FragmentDefinitionNode>
  readonly #numbers = new Map<object, number>()
  readonly #selections = new Map<string, Selection>()

  /** The document must have passed validation. */
  constructor(schema: GraphQLSchema, fragments: FragmentDefinitionNode[]) {
    this.#schema = schema
    this.#fragments = new Map(fragments.map((fragment) => [fragment.name.value, fragment]))
  }

  #keyOf(nodes: object[]): string {
    for (const node of nodes) if (!this.#numbers.has(node)) this.#numbers.set(node, this.#numbers.size)
    return nodes.map((node) => this.#numbers.get(node)).join()
  }

  #applies(condition: string | undefined, type: GraphQLObjectType): boolean {
    const named = condition === undefined ? type : this.#schema.getType(condition)
    return named === type || (isAbstractType(named) && this.#schema.isSubType(named, type))
  }

  #collect(type: GraphQLObjectType, sets: SelectionSetNode[]): SelectedField[] {
    const fields = new Map<string, SelectedField>()
    const visited = [new Set<SelectionSetNode>(), new Set<SelectionSetNode>()] as const
    const visit = (set: SelectionSetNode, isInOptional: boolean): void => {
      const seen = visited[isInOptional ? 1 : 0]
      if (seen.has(set)) return
      seen.add(set)
      for (const node of set.selections) {
        const optional = isInOptional || !!node.directives?.some(({ name }) => CONDITIONS.includes(name.value))
        if (node.kind !== Kind.FIELD) {
          const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : this.#fragments.get(node.name.value)
          if (fragment && this.#applies(fragment.typeCondition?.name.value, type))
            visit(fragment.selectionSet, optional)
          continue
        }
        const key = (node.alias ?? node.name).value
        const definition = type.getFields()[node.name.value] ?? META.find(({ name }) => name === node.name.value)
        if (!definition) continue
        const field = fields.get(key) ?? { key, definition, nodes: [], optional }
        field.nodes.push(node)
        field.optional &&= optional
        fields.set(key, field)
      }
    }
    for (const set of sets) visit(set, false)
    return [...fields.values()]
  }

  select(type: GraphQLCompositeType, sets: SelectionSetNode[]): Selection {
    const key = `${type.name} ${this.#keyOf(sets)}`
    const known = this.#selections.get(key)
    if (known) return known
    const branches = new Map<string, Branch>()
    for (const possible of isAbstractType(type) ? this.#schema.getPossibleTypes(type) : [type]) {
      const fields = this.#collect(possible, sets)
      const signature = fields.map((one) => [this.#keyOf(one.nodes), one.definition.type, one.optional]).join(' ')
      if (!branches.get(signature)?.types.push(possible)) branches.set(signature, { types: [possible], fields })
    }
    let [size, depth] = [0, 1]
    for (const field of [...branches.values()].flatMap(({ fields }) => fields)) {
      const inner = getNamedType(field.definition.type)
      const below = field.nodes.flatMap(({ selectionSet }) => selectionSet ?? [])
      if (isCompositeType(inner)) field.selection = this.select(inner, below)
      size += 1 + (field.selection?.size ?? 0)
      depth = Math.max(depth, 1 + (field.selection?.depth ?? 0))
    }
    const selection = { branches: [...branches.values()], size, depth }
    this.#selections.set(key, selection)
    return selection
  }
}
