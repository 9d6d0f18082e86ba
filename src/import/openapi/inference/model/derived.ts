/** Finds the fields that follow from other records: copied names, counts and lists of ids. */
import type { Property } from '../reading/shapes.ts'
import { bare, camelOf, pluralOf, singularOf, wordsOf } from '../reading/words.ts'
import type { Kind, Relation } from './kind.ts'
import { CREATOR, type Kinds } from './kinds.ts'
import { relateHidden, relationTo } from './relations.ts'

const COUNT = /^(?:(?:total|num|number of|count of|nb) (.+)|(.+) count|(\w+s))$/
const LABEL = /^(name|title|full name|username|email|slug)$/

/** The name by which a path with dots goes through a reference. */
export const throughName = ({ as, field }: Relation): string => (as && !as.includes('.') ? as : field)

/** `categoryName` beside `categoryId`. */
function copyOf(kind: Kind, { name, words, scalar }: Property, kinds: Kinds): string | undefined {
  const parts = words.split(' ')
  for (let at = parts.length - 1; at > 0; at--) {
    const [role, rest] = [parts.slice(0, at).join(' '), parts.slice(at).join(' ')]
    const known = kind.relations.find((one) => !one.many && bare(one.role) === bare(role))
    // With no id beside it, the name may be all that a request sends.
    const mayRefer = !known && LABEL.test(rest) && !kind.isWritable(name) && !kind.is(role)
    const [target] = known ? [known.target] : mayRefer ? kinds.meantBy(role, kind) : []
    const source = target?.scalarField(
      rest,
      words,
      ...(rest === 'name' ? ['full name', 'title', 'username', role] : rest === 'title' ? ['name'] : []),
    )
    if (!target || !source || source.scalar !== scalar || (!known && (!target.routes.length || target.isSingle)))
      continue
    if (source.name in target.derived || (target === kind && source.name === name)) continue
    if (known && kind.isWritable(name) && !kind.isWritable(known.field) && known.shown) continue
    target.copied.add(source.name)
    return `${throughName(known ?? relateHidden(kind, target, role))}.${source.name}`
  }
  return undefined
}

/** A user's name, as `username` beside `userId`, or as the `author` where users have numbers for ids. */
function userNameOf(kind: Kind, property: Property, { users }: Kinds): string | undefined {
  const { name, words, scalar } = property
  const role = words === 'username' ? 'user' : words
  const source = users?.scalarField(...(words === 'username' ? [words] : ['username', 'name', 'full name', 'email']))
  if (!users || !source || users === kind || scalar !== 'string' || source.name in users.derived) return undefined
  if (!CREATOR.test(role) || kind.isWritable(name) || property.item?.values || property.keyword('format'))
    return undefined
  const known = kind.relations.find((one) => one.target === users && !one.many && one.role === role)
  if (!known && (words === 'username' || users.fields.get(users.key)?.scalar !== 'integer')) return undefined
  users.copied.add(source.name)
  return `${throughName(known ?? relateHidden(kind, users, role))}.${source.name}`
}

/** The line of an order or a cart shows the price and the name of its product, which no request sends. */
function lineCopyOf(kind: Kind, { name, words, scalar }: Property): string | undefined {
  const [item, another] = kind.relations.filter(({ isOwner, many, target }) => !isOwner && !many && target !== kind)
  const isLine =
    item &&
    !another &&
    kind.scalarField('quantity', 'qty') &&
    /^((unit )?price|name|title|sku|image( url)?)$/.test(words)
  const source = isLine && !kind.isWritable(name) ? item.target.scalarField(words.replace('unit ', '')) : undefined
  if (!item || !source || source.scalar !== scalar || source.name in item.target.derived) return undefined
  item.target.copied.add(source.name)
  return `${throughName(item)}.${source.name}`
}

/** The name under which `kind` lists the records of a relation. It is hidden unless a schema has it. */
export function childrenName(kind: Kind, relation: Relation): string {
  const known = kind.children.find((one) => one.relation === relation && !one.name.includes('.'))
  if (known) return known.name
  const name = kind.freeName(camelOf(pluralOf(relation.source.noun)))
  const free = kind.children.some((one) => one.name === name) ? `${name}By_${relation.field}` : name
  kind.children.push({ name: free, relation })
  kind.hidden.add(free)
  return free
}

/** A list of ids that no request writes shows the children that name this record. */
function deriveIdLists(kind: Kind): void {
  for (const list of kind.relations.filter(({ many, field, as }) => many && !as && !kind.isWritable(field))) {
    const back = list.target.is(list.role) && relationTo(list.target, kind)
    if (!back) continue
    kind.relations.splice(kind.relations.indexOf(list), 1)
    kind.derived[list.field] = { field: `${childrenName(kind, back)}.${list.target.key}` }
  }
}

export function findDerived(kinds: Kinds): void {
  for (const kind of kinds.all) {
    deriveIdLists(kind)
    const { keyAlias } = kind
    if (keyAlias) kind.derived[keyAlias.name] = { field: kind.key }
    for (const property of kind.fields.values()) {
      const { name, words, scalar, isList } = property
      const isLinked = name in kind.derived || kind.relations.some(({ field, as }) => field === name || as === name)
      if (!scalar || isList || isLinked || name === kind.key || kind.lookups.includes(name)) continue
      const [, before, after, plural] = (scalar !== 'string' && !kind.isWritable(name) && COUNT.exec(words)) || []
      const counted = singularOf(before ?? after ?? plural ?? '')
      const listed = counted && kind.children.find((one) => singularOf(wordsOf(one.name)).endsWith(counted))
      const [child] = counted ? kinds.meantBy(counted, kind) : []
      const relation = listed
        ? listed.relation
        : child && (relationTo(child, kind) ?? child.relations.find(({ target }) => target === kind))
      const copy =
        relation || kind.copied.has(name)
          ? undefined
          : (copyOf(kind, property, kinds) ?? userNameOf(kind, property, kinds) ?? lineCopyOf(kind, property))
      if (relation) kind.counts.push({ name, relation })
      else if (copy) kind.derived[name] = { field: copy }
    }
  }
}
