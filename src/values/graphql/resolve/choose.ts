/** Picks the type of an object whose field has an interface or a union. */
import {
  type GraphQLCompositeType,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  isAbstractType,
  Kind,
  type SelectionSetNode,
} from 'graphql'
import { isPerson } from '../../believable/subjects.ts'
import type { Fields } from '../../json.ts'
import { readGlobalId } from './world.ts'

const FAILURE = /Err(or|$)|Exception|Problem|Failure|NotFound|Unauthori[sz]ed|Forbidden|Invalid/
/** Among more types than this, taking each in turn would seldom give one that the operation asks about. */
const FEW = 4

/** The types that the operation has fragments for, anywhere below the field. */
function conditionsBelow({ fieldNodes, fragments }: GraphQLResolveInfo): Set<string> {
  const names = new Set<string>()
  const sets = new Set<SelectionSetNode | undefined>(fieldNodes.map(({ selectionSet }) => selectionSet))
  for (const set of sets) {
    for (const node of set?.selections ?? []) {
      const inner = node.kind === Kind.FRAGMENT_SPREAD ? fragments[node.name.value] : node
      if (inner && inner.kind !== Kind.FIELD && inner.typeCondition) names.add(inner.typeCondition.name.value)
      sets.add(inner?.selectionSet)
    }
  }
  return names
}

export interface Choice {
  /** Rows take each type in turn by this. Without it the first is taken. */
  number?: number
  /** What is known of the object. Its `__typename` or a global `id` decides. */
  known?: Fields
  /** Only at the root may the operation matter: an object's own fields are the same in every operation. */
  isAtRoot?: boolean
  isRow?: boolean
}

/** The types among which the objects of a field are chosen. */
export function possibleTypes(
  type: GraphQLCompositeType,
  { isAtRoot, isRow }: Choice,
  info: GraphQLResolveInfo,
): readonly GraphQLObjectType[] {
  if (!isAbstractType(type)) return [type]
  const narrowed = (types: readonly GraphQLObjectType[], test: (name: string) => boolean): typeof types => {
    const kept = types.filter(({ name }) => test(name))
    return kept.length ? kept : types
  }
  const types = narrowed(info.schema.getPossibleTypes(type), (name) => !FAILURE.test(name))
  if (!types.length) throw new Error(`The schema has no type that implements "${type.name}".`)
  const asked = isAtRoot && types.length > FEW ? conditionsBelow(info) : undefined
  if (asked) return narrowed(types, (name) => asked.has(name))
  // An author or an owner is more often a user than a bot.
  return isAtRoot || isRow ? types : narrowed(types, (name) => isPerson(name) && /^[A-Z][a-z]+$/.test(name))
}

export function chooseType(type: GraphQLCompositeType, choice: Choice, info: GraphQLResolveInfo): GraphQLObjectType {
  if (!isAbstractType(type)) return type
  const { number = 1, known } = choice
  const named = info.schema
    .getPossibleTypes(type)
    .find(({ name }) => name === (known?.__typename ?? readGlobalId(known?.id)[0]))
  const types = named ? [named] : possibleTypes(type, choice, info)
  return types[Math.abs(Math.trunc(number) - 1) % types.length] as GraphQLObjectType
}
