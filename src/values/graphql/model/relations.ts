/** Decides, for each field that leads from one record type to another, which side holds the key. */
import { type GraphQLObjectType, getNamedType, isNonNullType } from 'graphql'
import { wordsOf } from '../../believable/field.ts'
import { append } from '../../groups.ts'
import type { FieldDefinition } from '../selection.ts'
import { fieldsOf, isPlainField, isRecordType, rowTypeOf, singular } from './record-types.ts'

export interface Relation {
  owner: GraphQLObjectType
  field: FieldDefinition
  target: GraphQLObjectType
  isMany: boolean
  /** The name of the stored field that holds the key, or the list of keys. */
  key: string
  /** The field of the target that holds the key, where this one holds none. */
  inverseOf?: Relation
  /** The target has at most one such record. */
  isUnique?: boolean
}

export const isRequired = ({ field }: Relation): boolean => isNonNullType(field.type)

/** The type's own `authorId` or `author_id`, if it has one. */
function keyNameOf(owner: GraphQLObjectType, { name }: FieldDefinition, isMany: boolean): string {
  const [stem, end] = isMany ? [singular(name), 's'] : [name, '']
  const names = ['Id', '_id', 'ID'].map((suffix) => stem + suffix + end)
  return names.find((one) => owner.getFields()[one]) ?? (names[/_/.test(name) ? 1 : 0] as string)
}

function relationsFrom(owner: GraphQLObjectType): Relation[] {
  return fieldsOf(owner).flatMap((field) => {
    const rows = rowTypeOf(field)
    const target = rows ?? getNamedType(field.type)
    // With an argument, such as `issue(number: 7)`, a field looks a record up, and is no reference.
    const looksUp = !rows && field.args.some(({ type }) => isNonNullType(type))
    return isRecordType(target) && !looksUp
      ? { owner, field, target, isMany: !!rows, key: keyNameOf(owner, field, !!rows) }
      : []
  })
}

const UPWARD = /^(parent|reply to|in reply to|manager|supervisor)\b/
const DOWNWARD = /^(children|child|replies|sub|reports|direct reports)/
const PAIRS = [/^follow/, /^(blocks|block(ed|ing))/]

/** As `assignedIssues` and `assignee` do. */
const shareStem = (a: Relation, b: Relation): boolean =>
  wordsOf(a.field.name)
    .split(' ')
    .some(
      (word) =>
        word.length > 3 &&
        !wordsOf(a.target.name).startsWith(word.slice(0, 4)) &&
        wordsOf(b.field.name).includes(word.slice(0, 5)),
    )

/** `posts` says no more than its type, while `likedPosts` means other posts than the author's own. */
function isPlainlyNamed({ field, target }: Relation): boolean {
  return (
    ` ${wordsOf(target.name)}`.endsWith(` ${wordsOf(singular(field.name.replace(/_?(connection|list)$/i, '')))}`) ||
    wordsOf(singular(target.name)) === wordsOf(singular(field.name))
  )
}

/** The field of the target that a list is the other side of. `lists` are all of the owner's lists of that target. */
function otherSideOf(list: Relation, lists: Relation[], back: Relation[]): Relation | undefined {
  const name = wordsOf(list.field.name)
  if (list.owner === list.target) {
    if (DOWNWARD.test(name)) return back.find(({ field, isMany }) => !isMany && UPWARD.test(wordsOf(field.name)))
    const pair = PAIRS.find((one) => one.test(name))
    return back.find((one) => one !== list && one.isMany && pair?.test(wordsOf(one.field.name)))
  }
  const named = back.find((one) => shareStem(list, one))
  if (named || (lists.length > 1 && !isPlainlyNamed(list))) return named
  const free = back.filter((one) => !lists.some((other) => other !== list && shareStem(other, one)))
  const ones = free.filter(({ isMany }) => !isMany)
  const many = free.find((one) => one.isMany && (free.length === 1 || isPlainlyNamed(one)))
  return ones.find(isPlainlyNamed) ?? many ?? ones.find(isRequired) ?? ones[0]
}

/** `inputNames` are the arguments and input fields of the schema, which tell who holds a list of keys. */
export function relationsOf(types: GraphQLObjectType[], inputNames: Set<string>): Relation[] {
  const all = types.flatMap(relationsFrom)
  const groups = new Map<string, Relation[]>()
  for (const one of all) append(groups, `${one.owner.name} ${one.target.name}`, one)
  const between = (a: GraphQLObjectType, b: GraphQLObjectType): Relation[] => groups.get(`${a.name} ${b.name}`) ?? []
  const holdsKey = (one: Relation): boolean => inputNames.has(one.key) || isPlainField(one.owner.getFields()[one.key])
  const held = new Set<Relation>()
  for (const relation of all) {
    const { owner, target, isMany } = relation
    if (held.has(relation)) continue
    const [forth, back] = [between(owner, target), between(target, owner)]
    const isOneToOne = owner !== target && forth.length === 1 && back.length === 1 && !isMany && !back[0]?.isMany
    const lists = forth.filter((one) => one.isMany)
    const other = isMany ? otherSideOf(relation, lists, back) : isOneToOne ? back[0] : undefined
    if (!other || other.inverseOf) continue
    const isSymmetric = other.isMany === isMany
    const holds =
      holdsKey(relation) === holdsKey(other)
        ? !isMany && isRequired(relation) && !isRequired(other)
        : holdsKey(relation)
    const [holder, inverse] = isSymmetric && holds ? [relation, other] : [other, relation]
    inverse.inverseOf = holder
    // Another reference of the holder that leads to the same target settles this one, and may settle it twice alike.
    const isSettled = (one: Relation): boolean =>
      one !== holder && !one.isMany && between(one.target, holder.target).length > 0
    holder.isUnique = isOneToOne && !all.some((one) => one.owner === holder.owner && isSettled(one))
    held.add(holder)
  }
  return all
}
