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
import { readGlobalId } from './objects.ts'

const FAILURE = /Error|Exception|Problem|Failure|NotFound|Unauthori[sz]ed|Forbidden|Invalid/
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

export function chooseType(
  type: GraphQLCompositeType,
  { number = 1, known, isAtRoot, isRow }: Choice,
  info: GraphQLResolveInfo,
): GraphQLObjectType {
  if (!isAbstractType(type)) return type
  const all = info.schema.getPossibleTypes(type)
  const named = all.find(({ name }) => name === (known?.__typename ?? readGlobalId(known?.id)[0]))
  if (named) return named
  const narrowed = (types: readonly GraphQLObjectType[], test: (name: string) => boolean): typeof types => {
    const kept = types.filter(({ name }) => test(name))
    return kept.length ? kept : types
  }
  let types = narrowed(all, (name) => !FAILURE.test(name))
  const asked = isAtRoot && types.length > FEW ? conditionsBelow(info) : undefined
  if (asked) types = narrowed(types, (name) => asked.has(name))
  // An author or an owner is more often a user than a bot.
  else if (!isAtRoot && !isRow) types = narrowed(types, (name) => isPerson(name) && /^[A-Z][a-z]+$/.test(name))
  const chosen = types[(number - 1) % types.length]
  if (!chosen) throw new Error(`The schema has no type that implements "${type.name}".`)
  return chosen
}
