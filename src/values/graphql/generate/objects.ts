/** Generated objects: which one an argument names, and the values of its scalar fields. */
import {
  type GraphQLLeafType,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
  getNamedType,
  isLeafType,
  isObjectType,
} from 'graphql'
import { wordsOf } from '../../believable/field.ts'
import { asText, canonical, type Fields, own } from '../../json.ts'
import { limits } from '../../limits.ts'
import { seeded } from '../../random.ts'
import { words } from '../../words.ts'
import type { FieldDefinition } from '../selection.ts'
import type { Generating } from '../types.ts'
import { leafValue } from './leaves.ts'
import { foreignNumber, ownerNumber, turnOf } from './numbering.ts'
import { decoded, isList, type Page } from './paging.ts'

export interface Thing {
  type: GraphQLObjectType
  number: number
  /** What its values are seeded by, and remembered under. */
  key: string
  /** Values for this place alone. */
  given?: Fields
  /** For a mutation's payload: the arguments, which go on to the objects in it. */
  sent?: Fields
  /** For a connection, its edges and its `pageInfo`. `name` is that of the field that gave it. */
  list?: { name: string; page: Page; fields: FieldDefinition[]; isAtRoot: boolean; position?: number }
}

/** The fields by which an operation may ask for an object that an earlier one showed. */
const NAMING = /^(id|uuid|slug|key|code|login|username|handle|email|name|number|sku)$/
const PROSE = /\b(name|title|label|description|text|summary|message|comment|note|body|content|bio|caption|subject)$/
/** So many objects of a type are tried for the one that an argument names. */
const SEARCHED = 100
/** In the fields of an object that a mutation created: when that was. No GraphQL field has such a name. */
export const CREATED_AT = '(created)'

export const hasId = (type: GraphQLObjectType): boolean => 'id' in type.getFields()

export const isPlainField = (field: FieldDefinition | undefined): field is FieldDefinition =>
  !!field && !isList(field) && isLeafType(getNamedType(field.type))

/** The type and the number in one of Relay's global ids. */
export function readGlobalId(id: unknown): [type?: string, number?: string] {
  const [, type, number] = /^(\w+):(\d+)$/.exec(decoded(String(id))) ?? []
  return [type, number]
}

function keep<Value>(map: Map<string, Value>, key: string, value: Value): void {
  if (map.set(key, value).size > limits.count) map.delete(map.keys().next().value as string)
}

/** The value as the type sends it. Undefined when it cannot. */
export function asLeaf(type: GraphQLLeafType, value: unknown): unknown {
  try {
    return type.serialize(value)
  } catch {
    return undefined
  }
}

export class Objects {
  readonly schema: GraphQLSchema
  readonly options: Generating

  constructor(schema: GraphQLSchema, options: Generating) {
    this.schema = schema
    this.options = options
  }

  at(type: GraphQLObjectType, number: number): Thing {
    return { type, number, key: `${type.name} ${number}` }
  }

  remember({ key }: Thing, fields: Fields): void {
    const { fields: kept } = this.options.memory
    keep(kept, key, { ...kept.get(key), ...fields })
  }

  remembered({ key, given }: Thing, name: string): unknown {
    const value = own(given, name)
    return value === undefined ? own(this.options.memory.fields.get(key), name) : value
  }

  /** What arguments have said of a field, or else the contract's `fields`. */
  known(thing: Thing, name: string): unknown {
    let value = this.remembered(thing, name)
    for (const type of value === undefined ? [thing.type, ...thing.type.getInterfaces()] : [])
      if (value === undefined) value = this.options.written(`${type.name}.${name}`, thing.key)
    return value
  }

  /** The object that has these values. If none is found, it is a new one. `context` tells that from others. */
  find(type: GraphQLObjectType, wanted: Fields, context: Fields = wanted): Thing {
    const pairs = Object.entries(wanted)
    const hinted = pairs.flatMap(([name, value]) => [
      this.options.memory.numbers.get(`${type.name} ${name} ${asText(value)}`),
      Number(readGlobalId(value)[1] ?? value),
    ])
    const isIt = (thing: Thing): boolean =>
      pairs.every(
        ([name, value]) => asText(this.value(thing, type.getFields()[name] as FieldDefinition)) === asText(value),
      )
    for (const number of [...hinted, ...Array.from({ length: SEARCHED }, (_, at) => at + 1)]) {
      if (number && Number.isSafeInteger(number) && number > 0 && isIt(this.at(type, number)))
        return this.at(type, number)
    }
    const thing = this.at(type, foreignNumber(canonical(context)))
    this.remember(thing, wanted)
    for (const [name, value] of pairs) this.shown(thing, name, value)
    return thing
  }

  /** Notes a value by which the object may be asked for later. */
  shown({ type, number, key }: Thing, name: string, value: unknown): void {
    if (NAMING.test(name) && key === `${type.name} ${number}`)
      keep(this.options.memory.numbers, `${type.name} ${name} ${asText(value)}`, number)
  }

  /** The number of the object that a field refers to. Two fields of one type, as author and editor, differ. */
  referred(thing: Thing, field: FieldDefinition): number {
    const type = getNamedType(field.type)
    const alike = Object.values(thing.type.getFields()).filter((one) => !isList(one) && getNamedType(one.type) === type)
    return (type === thing.type ? thing.number + 1 : ownerNumber(thing.number)) + Math.max(0, alike.indexOf(field))
  }

  /** For `authorId` beside `author`, or `userId` with a type `User`: the object whose id it holds. */
  #named(thing: Thing, name: string): Thing | undefined {
    const [, stem] = /^(.+?)_?(?:Id|ID|_id)$/.exec(name) ?? []
    const field = stem ? thing.type.getFields()[stem] : undefined
    const type: GraphQLNamedType | undefined = field
      ? getNamedType(field.type)
      : this.schema.getType(stem?.replace(/./, (first) => first.toUpperCase()) ?? '')
    if (!isObjectType(type) || !hasId(type)) return undefined
    return this.at(
      type,
      field ? this.referred(thing, field) : type === thing.type ? thing.number : ownerNumber(thing.number),
    )
  }

  /** A new value for a scalar field, or for the item of a list of scalars at `position`. */
  generated(thing: Thing, field: FieldDefinition, position?: number): unknown {
    const { type: owner, number, key } = thing
    const { name } = field
    const type = getNamedType(field.type) as GraphQLLeafType
    const seed = position === undefined ? key : `${key} ${name} ${position}`
    const custom = this.options.written(type.name, `${seed} ${name}`)
    if (custom !== undefined) return custom
    if (name === 'id' && ['ID', 'String', 'Int'].includes(type.name)) {
      const isGlobal = type.name === 'ID' && owner.getInterfaces().some((one) => one.name === 'Node')
      return isGlobal ? btoa(`${owner.name}:${number}`) : asLeaf(type, number)
    }
    const named = position === undefined ? this.#named(thing, name) : undefined
    const id = named && asLeaf(type, this.value(named, named.type.getFields().id as FieldDefinition))
    if (id !== undefined) return id
    const heading = name === 'slug' ? (owner.getFields().title ?? owner.getFields().name) : undefined
    return leafValue(type, {
      name,
      owner: owner.name,
      seed: `${this.options.memory.seed} ${seed}`,
      turn: turnOf(number) + (position ?? 0),
      record: isPlainField(heading) ? { title: this.value(thing, heading) } : undefined,
      now: this.remembered(thing, CREATED_AT) as number | undefined,
    })
  }

  /** The value of a field that holds one scalar. */
  value(thing: Thing, field: FieldDefinition): unknown {
    const known = this.known(thing, field.name)
    return (
      (known == null ? undefined : asLeaf(getNamedType(field.type) as GraphQLLeafType, known)) ??
      this.generated(thing, field)
    )
  }

  /** Under the scenario `long`, texts that are for reading get longer. */
  lengthened({ key }: Thing, { name, type }: FieldDefinition, value: unknown): unknown {
    const isProse = this.options.size === 'long' && getNamedType(type).name === 'String' && PROSE.test(wordsOf(name))
    return isProse ? `${value} ${words(seeded(`${key} ${name}`), 24)}` : value
  }
}
