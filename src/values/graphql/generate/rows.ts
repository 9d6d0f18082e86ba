/** The objects in a list or a connection: whose they are, which the filters let through, and the page that is asked for. */
import { type GraphQLNamedType, getNamedType, isEnumType, isObjectType } from 'graphql'
import { asText, type Fields, listOf } from '../../json.ts'
import { hash } from '../../random.ts'
import type { FieldDefinition } from '../selection.ts'
import { LONGEST, rowNumber } from './numbering.ts'
import { CREATED_AT, hasId, isPlainField, type Objects, type Thing } from './objects.ts'
import { askedBy, flatArguments, isList, type Page, pageOf, usualRows } from './paging.ts'

const SHORTEST = 50

export interface Listing {
  /** Undefined at the root. */
  owner?: Thing
  field: FieldDefinition
  args: Fields
  rowType: GraphQLNamedType
}

/** At the root, `posts(authorId: 3)` lists the same rows as that author's `posts`. */
function ownerByArgument(objects: Objects, fields: Record<string, FieldDefinition>, args: Fields): Thing | undefined {
  for (const [name, id] of Object.entries(args)) {
    const field = fields[/^(.+?)_?(?:Id|ID|_id)$/.exec(name)?.[1] ?? '']
    const type = field && getNamedType(field.type)
    if (id != null && isObjectType(type) && hasId(type)) return objects.find(type, { id })
  }
  return undefined
}

/** An argument filters by the enum or the flag of its name: `status: OPEN`, or `states: [OPEN]`. */
function filtersOf(fields: Record<string, FieldDefinition>, args: Fields): [FieldDefinition, unknown[]][] {
  return Object.entries(args).flatMap(([name, value]): [FieldDefinition, unknown[]][] => {
    const field = fields[name] ?? fields[name.replace(/s$/, '')] ?? fields[name.replace(/es$/, '')]
    if (!isPlainField(field)) return []
    const type = getNamedType(field.type)
    const possible = isEnumType(type)
      ? type.getValues().map((one) => one.name)
      : type.name === 'Boolean'
        ? [true, false]
        : []
    const wanted = listOf(value)
    return wanted.length && wanted.every((one) => (possible as unknown[]).includes(one)) ? [[field, wanted]] : []
  })
}

export function pageFor(objects: Objects, { owner: holder, field, args: given, rowType }: Listing): Page {
  const { size, memory } = objects.options
  const args = flatArguments(given)
  const asked = askedBy(given)
  const type = isObjectType(rowType) ? rowType : undefined
  const fields = type?.getFields() ?? {}
  const owner = holder ?? ownerByArgument(objects, fields, args)
  const usual = usualRows(!holder, size)

  // A plain list shows no total, so it can be as long as is asked.
  const whole = size === 'long' ? LONGEST : SHORTEST + (hash(`${memory.seed} ${owner?.key} ${field.name}`) % 30)
  const isEmpty = size === 'empty' || (!!owner && !!objects.remembered(owner, CREATED_AT))
  const total = isEmpty ? 0 : Math.max(whole, isList(field) ? (asked.limit ?? 0) : 0)
  // Two lists of one type, as followers and following, start at different rows.
  const alike = Object.values(holder?.type.getFields() ?? {}).filter((one) => String(one.type) === String(field.type))
  const start = 7 * Math.max(0, alike.indexOf(field)) + Number(owner?.type === type)
  let all = Array.from({ length: total }, (_, at) => (owner ? rowNumber(owner.number, start + at) : at + 1))

  if (type && hasId(type) && Array.isArray(args.ids) && total) {
    all = args.ids.map((id) => objects.find(type, { id }).number)
    asked.limit ??= all.length
  }
  for (const [filter, wanted] of type ? filtersOf(fields, args) : [])
    all = all.filter((number) => type && wanted.includes(objects.value(objects.at(type, number), filter)))
  const positionOfId = (id: string): number =>
    all.findIndex((number) => type && fields.id && asText(objects.value(objects.at(type, number), fields.id)) === id)
  return pageOf(all, asked, usual, positionOfId)
}
