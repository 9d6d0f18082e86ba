/** The objects that one operation reads: records of the stores, and the objects without an id that they hold. */
import {
  GraphQLError,
  type GraphQLLeafType,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  getNamedType,
} from 'graphql'
import { wordsOf } from '../../believable/field.ts'
import { fromText } from '../../from-text.ts'
import { asText, type Fields, isNumber, own, rounded } from '../../json.ts'
import { hash, seeded } from '../../random.ts'
import type { Link, RecordAccess } from '../../record-access.ts'
import { words } from '../../words.ts'
import { isPlainField, isRecordType, keyFieldOf, storeOf } from '../model/record-types.ts'
import type { FieldDefinition } from '../selection.ts'
import type { Generating } from '../types.ts'
import { leafValue } from './leaves.ts'
import { decoded, type Page } from './paging.ts'

/** One object of a result. */
export interface Source {
  type: GraphQLObjectType
  /** Seeds the values that no record holds. */
  key: string
  /** Which name, city and so on it gets. Neighbours in a list differ. */
  turn: number
  record?: Fields
  /** Whether it lies inside a record. Otherwise its lists are whole stores, as the root's are. */
  isOwned?: boolean
  /** Values for this place alone. */
  given?: Fields
  /** For a mutation's payload: the value of one of its fields, if the mutation decides it. */
  payload?(call: FieldCall): unknown
  /** For a connection, its edges and its `pageInfo`. `name` is that of the field that gave it. */
  list?: { name: string; rowType: string; page: Page<Source>; position?: number }
}

/** One field of one object that is being answered. */
export interface FieldCall {
  world: World
  parent: Source
  field: FieldDefinition
  args: Fields
  info: GraphQLResolveInfo
}

const PROSE = /\b(name|title|label|description|text|summary|message|comment|note|body|content|bio|caption|subject)$/

/** The type and the key in one of Relay's global ids. */
export function readGlobalId(id: unknown): [type?: string, key?: string] {
  const [, type, key] = /^(\w+):(\d+)$/.exec(decoded(String(id))) ?? []
  return [type, key]
}

/** The value as the type sends it. Undefined when it cannot. */
export function asLeaf(type: GraphQLLeafType, value: unknown): unknown {
  try {
    return type.serialize(
      typeof value === 'bigint' && /^(ID|String)$/.test(type.name)
        ? String(value)
        : type.name === 'Float'
          ? rounded(value)
          : value,
    )
  } catch {
    return undefined
  }
}

export const failure = (message: string, code: string): GraphQLError =>
  new GraphQLError(message, { extensions: { code } })

export class World {
  readonly schema: GraphQLSchema
  readonly options: Generating
  readonly access: RecordAccess
  #types?: Map<string, GraphQLObjectType>

  constructor(schema: GraphQLSchema, options: Generating) {
    this.schema = schema
    this.options = options
    this.access = options.records.access
  }

  /** By the name of their store. */
  get types(): Map<string, GraphQLObjectType> {
    return (this.#types ??= new Map(
      Object.values(this.schema.getTypeMap())
        .filter(isRecordType)
        .map((type) => [storeOf(type), type]),
    ))
  }

  keyName(type: GraphQLObjectType): string {
    return this.access.keyOf(storeOf(type))
  }

  sourceOf(type: GraphQLObjectType, record: Fields): Source {
    const id = own(record, this.keyName(type))
    const key = `${type.name} ${id}`
    return {
      type,
      key,
      turn: Number.isSafeInteger(id) ? Math.max(0, Number(id) - 1) : hash(key) % 1000,
      record,
      isOwned: true,
    }
  }

  /** As a client sees it. A counted key of a Relay node goes out as a global id. */
  idOf(type: GraphQLObjectType, key: unknown): unknown {
    const isNode =
      getNamedType(keyFieldOf(type)?.type)?.name === 'ID' && type.getInterfaces().some(({ name }) => name === 'Node')
    return isNode && isNumber(key) ? btoa(`${type.name}:${key}`) : key
  }

  /** The inverse of `idOf`. */
  keyOf(id: unknown): unknown {
    const key = readGlobalId(id)[1] ?? id
    return /^[1-9]\d*$/.test(String(key)) ? fromText(key, 'number') : key
  }

  link(type: GraphQLObjectType, name: string): Link | undefined {
    return this.access.links(storeOf(type)).find((link) => link.name === name)
  }

  /**
   * The record with these values. One that the store never had is made, so that any link of the app works, unless
   * `enforce` is on.
   */
  find(type: GraphQLObjectType, wanted: Fields): Fields | undefined {
    const { access } = this
    const store = storeOf(type)
    const id = own(wanted, this.keyName(type))
    const fits = (record: Fields): boolean =>
      Object.keys(wanted).every((name) => asText(own(record, name)) === asText(wanted[name]))
    const found = id === undefined ? access.all(store).find(fits) : access.get(store, id)
    if (found || this.options.enforce || access.removed(store).some(fits)) return found
    return access.insert(store, wanted, 'generated')
  }

  byId(type: GraphQLObjectType, id: unknown): Fields | undefined {
    return this.find(type, { [this.keyName(type)]: this.keyOf(id) })
  }

  /** For a field that no reference decides: the same few records each time, as long as the store is unchanged. */
  some(type: GraphQLObjectType, seed: string, count: number): Fields[] {
    const all = this.access.all(storeOf(type))
    const start = hash(seed) % Math.min(all.length, 5)
    return [...all.slice(start), ...all.slice(0, start)].slice(0, count)
  }

  /** What the place, the record or the entry's `fields` say of a field. Undefined when none does. */
  known({ type, key, given, record }: Source, name: string): unknown {
    let value = own(given, name)
    if (value === undefined && record) value = this.access.read(storeOf(type), record, name)
    for (const owner of value === undefined ? [type, ...type.getInterfaces()] : [])
      if (value === undefined) value = this.options.written(`${owner.name}.${name}`, key)
    return value
  }

  /** A value for a scalar field that nothing knows, or for the item of a list of scalars at `position`. */
  generated(source: Source, field: FieldDefinition, position?: number): unknown {
    const { name } = field
    const type = getNamedType(field.type) as GraphQLLeafType
    const seed = position === undefined ? source.key : `${source.key} ${name} ${position}`
    const custom = this.options.written(type.name, `${seed} ${name}`)
    if (custom !== undefined) return custom
    const heading = name === 'slug' ? (source.type.getFields().title ?? source.type.getFields().name) : undefined
    return leafValue(type, {
      name,
      owner: source.type.name,
      seed: `${this.options.records.seed} ${seed}`,
      turn: source.turn + (position ?? 0),
      record: isPlainField(heading)
        ? { title: this.known(source, heading.name) ?? this.generated(source, heading) }
        : undefined,
    })
  }

  /** Under the scenario `long`, texts that are for reading get longer. */
  lengthened({ key }: Source, { name, type }: FieldDefinition, value: unknown): unknown {
    const isProse = this.options.size === 'long' && getNamedType(type).name === 'String' && PROSE.test(wordsOf(name))
    return isProse && value != null ? `${value} ${words(seeded(`${key} ${name}`), 24)}` : value
  }
}
