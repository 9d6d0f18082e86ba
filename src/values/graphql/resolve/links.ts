/** Mutations that join or part records, such as `addTagToPost(postId, tagId)`, `followUser(id)` and `addToCart`. */
import type { GraphQLObjectType } from 'graphql'
import { wordsOf } from '../../believable/field.ts'
import { type Fields, listOf, own } from '../../json.ts'
import type { Link } from '../../record-access.ts'
import { singular, storeOf } from '../model/record-types.ts'
import { usersOf } from '../model/users.ts'
import { keyIn, linkNamed, write } from './inputs.ts'
import type { FieldCall, World } from './world.ts'

const PARTS = /\b(remove|delete|detach|leave|un(assign|link|tag|follow|like|star|subscribe|favou?rite))\b/
const JOINS = /\b(add|attach|join|assign|link|tag|follow|like|star|subscribe|favou?rite|move)\b/
/** What the signed-in user does to a record, by the start of the verb and of the list that holds such users. */
const OF_USER = /(?:\b|\bun)(follow|lik|star|subscrib|favou?rit)e?\b/

/** A link of the record, and the ids of the records at its other end. */
type Pair = [link: Link, ids: unknown[]]

const isIdName = (name: string): boolean => / ids?$/.test(wordsOf(name))

/** `words` are those of the mutation's name. In `addMember(userId)` they say which of the links to users is meant. */
function sentPairs(world: World, type: GraphQLObjectType, inputs: Fields, words = ''): Pair[] {
  const links = world.access.links(storeOf(type))
  return Object.entries(inputs).flatMap(([name, value]): Pair[] => {
    if (!isIdName(name) || value == null) return []
    const byStore = links.filter(({ store }) => `${singular(wordsOf(store))} id` === singular(wordsOf(name)))
    const isList = ({ holdsMany, isInverse }: Link): boolean => holdsMany || isInverse
    const link =
      byStore.find((one) => words.includes(singular(wordsOf(one.name)).slice(0, 6))) ??
      (/^(add|remove)\b/.test(words) ? byStore.find(isList) : undefined) ??
      linkNamed(world, type, name) ??
      byStore[0]
    return link ? [[link, listOf(value)]] : []
  })
}

function userPairs(world: World, type: GraphQLObjectType, words: string): Pair[] {
  const users = usersOf(world.schema)?.type
  const stem = OF_USER.exec(words)?.[1]
  const { user } = world.options.records
  if (!users || !user || !stem) return []
  const holdsUsers = ({ name, store }: Link): boolean =>
    store === storeOf(users) && name.startsWith(stem) && !name.endsWith('ing')
  const link = world.access.links(storeOf(type)).find(holdsUsers)
  return link ? [[link, [user[world.keyName(users)]]]] : []
}

/** For `addToCart(productId)`: the record that joins the two, such as a cart's item, is created or removed. */
function throughChild(world: World, type: GraphQLObjectType, record: Fields, inputs: Fields, parts: boolean): boolean {
  const store = storeOf(type)
  for (const link of world.access.links(store).filter(({ isInverse, holdsMany }) => isInverse && !holdsMany)) {
    const child = world.types.get(link.store)
    const [other, [id] = []] = (child && sentPairs(world, child, inputs).find(([one]) => !one.isInverse)) ?? []
    if (!child || !other) continue
    const children = listOf(world.access.read(store, record, link.name) as Fields[])
    const same = children.filter((one) => String(one[other.field]) === String(world.keyOf(id)))
    if (parts) for (const one of same) world.access.remove(link.store, one)
    else write(world, child, inputs, same[0], { [link.field]: record[world.keyName(type)] })
    return true
  }
  return false
}

/** False if it is no such mutation. `inputs` lack the record's own id. */
export function relink({ world, field }: FieldCall, type: GraphQLObjectType, record: Fields, inputs: Fields): boolean {
  const { access } = world
  const words = wordsOf(field.name)
  const parts = PARTS.test(words)
  if (!parts && !JOINS.test(words)) return false
  const sent = sentPairs(world, type, inputs, words)
  // `removeComment(postId, commentId)` removes the comment, which cannot be without its post.
  const pairs = (sent.length ? sent : userPairs(world, type, words)).filter(
    ([link]) => link.holdsMany || !/^(remove|delete)/.test(words),
  )
  const key = record[world.keyName(type)]
  for (const [link, ids] of pairs) {
    const target = world.types.get(link.store)
    for (const other of target ? ids.map((id) => keyIn(world, target, id, true)) : []) {
      const [store, holderKey, held] = link.isInverse ? [link.store, other, key] : [storeOf(type), key, other]
      const holder = access.get(store, holderKey) as Fields
      const others = listOf(own(holder, link.field)).filter((id) => String(id) !== String(held))
      const keys = parts ? others : [...others, held]
      access.update(store, holder, { [link.field]: link.holdsMany ? keys : parts ? null : held })
    }
  }
  return pairs.length > 0 || (!sent.length && throughChild(world, type, record, inputs, parts))
}
