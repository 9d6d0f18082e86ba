/** The result of a mutation, or of a subscription's event, from what it has done. */
import {
  type GraphQLLeafType,
  type GraphQLNamedType,
  getNamedType,
  isCompositeType,
  isLeafType,
  isNonNullType,
} from 'graphql'
import { wordsOf } from '../../believable/field.ts'
import { type Fields, listOf, own } from '../../json.ts'
import { isList, isRecordType, nodeOf, storeOf } from '../model/record-types.ts'
import { chooseType } from './choose.ts'
import { idAmong } from './intent.ts'
import { COUNT, type Effect } from './mutations.ts'
import { partOf } from './rows.ts'
import { asLeaf, type FieldCall, type Source } from './world.ts'

const FAILURES = /\b(errors?|warnings|problems)$/
const OF_MANY = /^(delete|remove|update|mark|clear)\b.*s$|\b(many|all)\b/

function leafOf(
  { world, parent, field }: FieldCall,
  { inputs, type, records, givesToken }: Effect,
  leaf: GraphQLLeafType,
): unknown {
  const words = wordsOf(field.name)
  const isWhole = !parent.payload
  const keys = type ? records.map((record) => record[world.keyName(type)]) : []
  const ids = type ? keys.map((key) => world.idOf(type, key)) : listOf(idAmong(inputs))
  if (field.name === 'clientMutationId') return inputs.clientMutationId ?? null
  if (givesToken && leaf.name !== 'Boolean' && (isWhole || /\b(token|jwt|access|refresh)$/.test(words)))
    return world.options.records.tokenOf(keys[0])
  if (leaf.name === 'Boolean')
    return isWhole || /^(success|ok|deleted|removed|created|updated)$/.test(words) || undefined
  const isId = isWhole
    ? leaf.name === 'ID'
    : /^ids?$|^(deleted|removed|created).* ids?$/.test(words) || (type && words === `${wordsOf(type.name)} id`)
  if (isId && ids.length) return isList(field) ? ids : asLeaf(leaf, ids[0])
  if (COUNT.test(words) || (isWhole && type && leaf.name === 'Int' && OF_MANY.test(words))) return records.length
  const sent = own(inputs, field.name)
  return sent == null || isList(field) ? undefined : asLeaf(leaf, sent)
}

/** A record of another type than the subject: one that the inputs name, or that the subject refers to. */
function besides(
  { world, field }: FieldCall,
  { inputs, type, records: [record] }: Effect,
  other: GraphQLNamedType,
): Fields | undefined {
  if (!isRecordType(other)) return undefined
  const id = idAmong({ ...inputs, id: undefined }, field.name, other.name)
  if (id != null) return world.byId(other, id)
  const link =
    type &&
    world.access.links(storeOf(type)).find((one) => one.store === storeOf(other) && !one.isInverse && !one.holdsMany)
  return link && world.access.get(link.store, own(record, link.field))
}

/** Undefined for a field that the mutation does not decide. */
export function resultOf(call: FieldCall, effect: Effect): unknown {
  const { world, parent, field, info } = call
  const { type: subject, records, inputs } = effect
  const named = getNamedType(field.type)
  if (parent.payload && FAILURES.test(wordsOf(field.name)))
    return isList(field) ? [] : isNonNullType(field.type) ? undefined : null
  if (isLeafType(named)) return leafOf(call, effect, named)
  if (!isCompositeType(named) || named === world.schema.getQueryType()) return undefined
  const type = chooseType(named, { known: { __typename: subject?.name }, isAtRoot: true }, info)
  if (type === subject) {
    // One record where a list is asked for, as from `addTodo: [Todo]`, means the list as it is now.
    const isWholeList =
      isList(field) && records.length === 1 && !parent.payload && !Object.values(call.args).some(Array.isArray)
    const sources = (isWholeList ? world.access.all(storeOf(type)) : records).map((record) =>
      world.sourceOf(type, record),
    )
    return isList(field) ? sources : (sources[0] ?? null)
  }
  if (isRecordType(type)) {
    const record = isList(field) ? undefined : besides(call, effect, type)
    return record && world.sourceOf(type, record)
  }
  if (isList(field) && parent.payload) return undefined
  const payload: Source = {
    ...partOf(call, type),
    payload: (inner) => resultOf(inner, effect),
    given: nodeOf(type) || subject ? undefined : inputs,
  }
  return isList(field) ? [payload] : payload
}
