/** What a record of one store is. Whichever way the store was written, only its model says so. */
import { type Difference, differs, plainDifference } from '../../values/difference.ts'
import { fromText } from '../../values/from-text.ts'
import { type FieldPath, type Fields, isFields, isNumber, isText, own, showPath } from '../../values/json.ts'
import { library } from '../../values/lazy.ts'
import { compile } from '../../values/template/compile.ts'
import { emptyRequest, requestScope } from '../../values/template/scope.ts'
import type { DerivedDefinition, StoreDefinition, StoreRef } from '../definition.ts'
import type { Field, Reference } from './field.ts'
import { schemaFields } from './schema-fields.ts'
import { aroundReference, declaredField, inferredFields } from './template-fields.ts'

/** A reference with the model that it leads to. */
export interface Relation extends Reference {
  /** The model that has the field. */
  source: Model
  target: Model
}

export interface Derived extends DerivedDefinition {
  name: string
  /** The reference by which the records that it reads belong to this one. A `field` has none. */
  relation?: Relation
  /** The field that a `sum` or a `field` reads. */
  path?: string
}

const NO_REQUEST = requestScope(emptyRequest())

function compileFields(definition: StoreDefinition): Map<string, Field> {
  const { primaryKey, fields: templates, schema, records = [], parent, derived, hidden, defaults } = definition
  const key = records.some((record) => isText(own(record, primaryKey))) ? { $is: 'like', of: 'id' } : { $is: 'integer' }
  const implied = [{ ...declaredField(primaryKey, key), inferred: true }]
  if (parent) implied.push({ ...declaredField(parent.field, { $is: 'ref', to: parent.store.name }), inferred: false })
  const described = isFields(schema) ? schemaFields(schema) : []
  const declared = Object.entries(templates).map(([name, template]) => declaredField(name, template))
  const fields = new Map<string, Field>([...implied, ...described].map((field) => [field.name, field]))
  for (const field of inferredFields(records, (name) => fields.has(name))) fields.set(field.name, field)
  for (const field of declared) {
    const { hidden, readOnly } = fields.get(field.name) ?? {}
    if (field.name !== parent?.field || field.reference)
      fields.set(field.name, { ...field, hidden, readOnly: readOnly || field.readOnly })
  }
  for (const field of [...fields.values()]) {
    const { name, reference } = field
    if (reference && name === parent?.field) reference.to = parent.store
    if (reference?.as && reference.as !== name) fields.delete(reference.as)
    if (Object.hasOwn(derived, name)) fields.delete(name)
    if (Object.hasOwn(defaults, name)) field.default = undefined
    field.hidden ||= hidden.includes(name)
  }
  return fields
}

/** A model works out each of its parts when that is first asked for, since most stores of a large API are never used. */
export class Model {
  /** The store's name in a session. */
  readonly name: string
  readonly definition: StoreDefinition
  /** The name of the field by which a record is found. */
  readonly key: string
  readonly #find: (store: StoreRef) => Model | undefined
  #fields?: Map<string, Field>
  #relations?: Relation[]
  #derived?: Map<string, Derived>

  constructor(name: string, definition: StoreDefinition, find: (store: StoreRef) => Model | undefined) {
    this.name = name
    this.definition = definition
    this.key = definition.primaryKey
    this.#find = find
  }

  /** The fields that are stored. */
  get fields(): ReadonlyMap<string, Field> {
    return (this.#fields ??= compileFields(this.definition))
  }

  /** A store that names no fields may have any. */
  get isOpen(): boolean {
    return this.fields.size < 2
  }

  /** The store's references, without those to a store that does not exist. */
  get relations(): Relation[] {
    return (this.#relations ??= referencesOf(this.definition).flatMap((reference) => {
      const target = this.#find(reference.to)
      return target ? { ...reference, source: this, target } : []
    }))
  }

  /** By the name under which it is embedded, or by its field. */
  relation(name: string): Relation | undefined {
    return this.relations.find(({ as }) => as === name) ?? this.relations.find(({ field }) => field === name)
  }

  /** Derived fields whose store or reference does not exist are left out. */
  get derived(): ReadonlyMap<string, Derived> {
    return (this.#derived ??= new Map(
      Object.entries(this.definition.derived).flatMap(([name, definition]): [string, Derived][] => {
        if (definition.kind === 'field') return [[name, { ...definition, name, path: definition.of }]]
        const { relations, path } = this.sourcesOf(definition)
        return relations.length === 1 ? [[name, { ...definition, name, relation: relations[0], path }]] : []
      }),
    ))
  }

  /** The store that a derived field reads, and those of its references that may be meant. */
  sourcesOf({ kind, of, by }: DerivedDefinition): {
    store: string
    source?: Model
    relations: Relation[]
    path?: string
  } {
    const [, store = of, path] = (kind === 'sum' && /^([^.]*)\.(.*)$/.exec(of)) || []
    const source = this.#find(store)
    const leadsHere = ({ target, field, as }: Relation): boolean =>
      target === this && (!by || by === field || by === as)
    return { store, source, relations: source?.relations.filter(leadsHere) ?? [], path }
  }

  /** The key of a record as a view shows it, which may be under the name of a derived field. */
  keyIn(shown: Fields): unknown {
    const copies = [...this.derived.values()].filter(({ kind, path }) => kind === 'field' && path === this.key)
    return copies.reduce((key, { name }) => key ?? own(shown, name), own(shown, this.key))
  }

  isHidden(name: string): boolean {
    return !!this.fields.get(name)?.hidden || this.definition.hidden.includes(name)
  }

  /** Whether a view shows something under this name that is not stored. */
  isComputed(name: string): boolean {
    return Object.hasOwn(this.definition.derived, name) || (!this.fields.has(name) && !!this.relation(name))
  }

  /** A template of what a field holds. That of a reference is its target's key. */
  typeOf(name: string): unknown {
    const type = this.fields.get(name)?.type
    const relation = this.relations.find(({ field }) => field === name)
    if (!relation) return type
    const key = relation.target.fields.get(relation.target.key) as Field
    return aroundReference(type, key.reference ? 1 : key.required ? key.type : own(key.type, 'of'))
  }

  /** A number or a flag in place of its text, where the field holds one. */
  fromText(name: string, value: unknown): unknown {
    if (!isText(value)) return value
    const typeIn = ({ traits }: ReturnType<typeof compile>): string | undefined =>
      traits.type ?? traits.same?.map(typeIn).find(Boolean)
    const template = compile(this.typeOf(name))
    return fromText(value, typeIn(template) ?? typeof own(template.written, 'of'))
  }

  /** How a value differs from what its field accepts. A field that the model does not know accepts any. */
  checkField(name: string, value: unknown, at: FieldPath): Difference[] {
    const field = this.fields.get(name)
    const path = [...at, name]
    if (name === this.key && !isText(value) && !isNumber(value)) return differs(path, 'a number or text', value)
    if (!field || (field.inferred && (value == null || name === this.key))) return []
    return compile(field.type).check(value, path, { mode: 'shape', scope: NO_REQUEST })
  }

  /** The rules of a schema that tie fields together, such as `oneOf`, which no single field can hold. */
  checkTogether(record: Fields, at: FieldPath): Difference[] {
    const { schema, loose } = this.definition
    if (schema === undefined || loose) return []
    const isTheSchemas = (name: string): boolean => !this.isComputed(name) && !this.fields.get(name)?.generator
    const own = Object.fromEntries(Object.entries(record).filter(([name]) => isTheSchemas(name)))
    const breaches = library('schema').validate(schema, own, showPath(at))
    return breaches.filter(({ path: [name] }) => name === undefined || isTheSchemas(String(name))).map(plainDifference)
  }

  /** How a whole record differs from the model. */
  check(record: Fields, at: FieldPath = []): Difference[] {
    const found = [...this.fields.keys()].flatMap((name) => this.checkField(name, own(record, name), at))
    return found.length ? found : this.checkTogether(record, at)
  }
}

/** References come from templates alone, so no schema is read for them. */
export function referencesOf({ fields, parent }: StoreDefinition): Reference[] {
  const declared = Object.entries(fields).flatMap(([name, template]) => declaredField(name, template).reference ?? [])
  if (!parent) return declared
  const written = declared.find(({ field }) => field === parent.field)
  const toParent: Reference = { field: parent.field, many: false, onRemove: 'keep', ...written, to: parent.store }
  return [toParent, ...declared.filter((one) => one !== written)]
}
