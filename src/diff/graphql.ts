/** Compares two GraphQL schemas type by type. There a type's name is part of the API, since fragments use it. */
import {
  type GraphQLArgument,
  GraphQLError,
  type GraphQLFieldMap,
  type GraphQLInputField,
  type GraphQLNamedType,
  type GraphQLSchema,
  type GraphQLType,
  getNamedType,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isListType,
  isNonNullType,
  isObjectType,
} from 'graphql'
import { typedOperation } from '../catalogue/graphql/operation.ts'
import type { AgreementModel } from '../contract/model.ts'
import type { Use } from '../surface/used.ts'
import { isRequired } from '../values/graphql/describe.ts'
import { schemaFrom } from '../values/graphql/sources.ts'
import { append } from '../values/groups.ts'
import { isText, listOf, own } from '../values/json.ts'
import { someOf } from './schema-changes.ts'
import type { Judged } from './types.ts'

type Input = GraphQLArgument | GraphQLInputField

const IN_OPERATIONS = /^(QUERY|MUTATION|SUBSCRIPTION|FIELD|VARIABLE_DEFINITION)$|FRAGMENT/

/** Whether every value of `narrow` is one of `wide`. */
function fitsIn(narrow: GraphQLType, wide: GraphQLType): boolean {
  if (isNonNullType(narrow)) return fitsIn(narrow.ofType, isNonNullType(wide) ? wide.ofType : wide)
  if (isListType(narrow) && isListType(wide)) return fitsIn(narrow.ofType, wide.ofType)
  return String(narrow) === String(wide)
}

const fieldsOf = (type: GraphQLNamedType | undefined): GraphQLFieldMap<unknown, unknown> =>
  isObjectType(type) || isInterfaceType(type) ? type.getFields() : {}

/** By the name of each type, the fields that give it and the fields whose arguments can hold it, as `User.name`. */
function usersOfTypes(schema: GraphQLSchema): { giving: Map<string, string[]>; taking: Map<string, string[]> } {
  const [giving, taking] = [new Map<string, string[]>(), new Map<string, string[]>()]
  for (const type of Object.values(schema.getTypeMap()))
    for (const field of Object.values(fieldsOf(type))) {
      const inputs = new Set(field.args.map((argument) => getNamedType(argument.type)))
      for (const input of inputs) {
        append(taking, input.name, `${type.name}.${field.name}`)
        for (const inner of isInputObjectType(input) ? Object.values(input.getFields()) : [])
          inputs.add(getNamedType(inner.type))
      }
      append(giving, getNamedType(field.type).name, `${type.name}.${field.name}`)
    }
  return { giving, taking }
}

/** The schema is parsed without positions, which would double its size. So a name is looked for in its text. */
function placeOf({ request, source }: AgreementModel, coordinate: string): Pick<Judged, 'file' | 'line'> {
  const [type, field] = coordinate.split(/[.(]/)
  for (const text of listOf<unknown>(request.graphql?.endpoint.schema)) {
    const body = own(text, 'body')
    const start = isText(body)
      ? body.search(new RegExp(`\\b(type|input|enum|union|interface|scalar)\\s+${type}\\b`))
      : -1
    if (!isText(body) || start < 0) continue
    const inside = field
      ? new RegExp(`^[^}]*?[\\s{]${field}\\b(?=\\s*[:(\\n}@]|\\s+[A-Z_]+\\b)`).exec(body.slice(start))
      : null
    return {
      file: String(own(text, 'name')),
      line: body.slice(0, start + (inside?.[0].length ?? 0)).split('\n').length,
    }
  }
  return { file: source?.file, line: source?.line }
}

class SchemaDiff {
  /** Each with the fields of the old schema through which a client meets it. */
  readonly found: { breaks: boolean; coordinate: string; text: string; through: string[] }[] = []
  readonly #old: GraphQLSchema
  readonly #now: GraphQLSchema
  readonly #users: ReturnType<typeof usersOfTypes>

  constructor(old: GraphQLSchema, now: GraphQLSchema) {
    this.#old = old
    this.#now = now
    this.#users = usersOfTypes(old)
    for (const type of Object.values(old.getTypeMap()).filter(({ name }) => !name.startsWith('__'))) {
      // The root types may have any name.
      const root = (['query', 'mutation', 'subscription'] as const).find(
        (one) => old.getRootType(one as never) === type,
      )
      this.#compareType(type, (root ? now.getRootType(root as never) : now.getType(type.name)) ?? undefined, !!root)
    }
    this.#compareDirectives()
  }

  /** Those that an operation may have. The file of what an app uses does not list them, so each counts as used. */
  #compareDirectives(): void {
    const everywhere = [...this.#users.giving.values()].flat()
    for (const { name, locations, args } of this.#old.getDirectives()) {
      if (!locations.some((one) => IN_OPERATIONS.test(one))) continue
      const now = this.#now.getDirective(name)
      if (now) this.#compareInputs(args, now.args, (input) => `@${name}(${input.name}:)`, everywhere)
      else this.#note(true, `@${name}`, 'is gone', everywhere)
    }
  }

  #note(breaks: boolean, coordinate: string, text: string, through: string[]): void {
    this.found.push({ breaks, coordinate, text, through })
  }

  #compareInputs(
    before: readonly Input[],
    after: readonly Input[],
    nameOf: (input: Input) => string,
    through: string[],
  ): void {
    for (const old of before) {
      const now = after.find(({ name }) => name === old.name)
      if (!now) this.#note(true, nameOf(old), 'is gone', through)
      else if (String(old.type) !== String(now.type))
        this.#note(!fitsIn(old.type, now.type), nameOf(old), `changes from ${old.type} to ${now.type}`, through)
      else if (isRequired(now) !== isRequired(old))
        this.#note(isRequired(now), nameOf(old), `is now ${isRequired(now) ? 'required' : 'optional'}`, through)
    }
    for (const now of after.filter(({ name }) => !before.some((old) => old.name === name)))
      this.#note(isRequired(now), nameOf(now), isRequired(now) ? 'is new, and required' : 'is new', through)
  }

  #compareMembers(
    name: string,
    kind: string,
    before: readonly { name: string }[],
    after: readonly { name: string }[],
    lostThrough: (member: string) => string[],
  ): void {
    const giving = this.#users.giving.get(name) ?? []
    const without = (all: typeof before, others: typeof before): string[] =>
      all.map((one) => one.name).filter((one) => !others.some((other) => other.name === one))
    for (const lost of without(before, after))
      this.#note(lostThrough(lost).length > 0, name, `loses the ${kind} ${lost}`, lostThrough(lost))
    for (const gained of without(after, before))
      this.#note(giving.length > 0, name, `gains the ${kind} ${gained}`, giving)
  }

  #compareType(old: GraphQLNamedType, now: GraphQLNamedType | undefined, isRoot: boolean): void {
    const { name } = old
    const taking = this.#users.taking.get(name) ?? []
    // A type that is gone shows in the fields that had it.
    if (!now && !isRoot) return
    if (now && old.constructor !== now.constructor)
      return void this.#note(true, name, 'becomes another kind of type', [
        ...taking,
        ...(this.#users.giving.get(name) ?? []),
      ])
    if (isEnumType(old) && isEnumType(now))
      this.#compareMembers(name, 'value', old.getValues(), now.getValues(), () => taking)
    if (isAbstractType(old) && isAbstractType(now)) {
      const selected = (member: string): string[] =>
        Object.keys(fieldsOf(this.#old.getType(member) ?? undefined)).map((field) => `${member}.${field}`)
      this.#compareMembers(name, 'member', this.#old.getPossibleTypes(old), this.#now.getPossibleTypes(now), selected)
    }
    if (isInputObjectType(old) && isInputObjectType(now)) {
      const nameOf = (input: Input): string => `${name}.${input.name}`
      this.#compareInputs(Object.values(old.getFields()), Object.values(now.getFields()), nameOf, taking)
      if (old.isOneOf !== now.isOneOf)
        this.#note(now.isOneOf, name, `${now.isOneOf ? 'now' : 'no longer'} takes exactly one field`, taking)
    }
    const [before, after] = [fieldsOf(old), fieldsOf(now)]
    for (const field of Object.values(before)) {
      const [coordinate, other] = [`${name}.${field.name}`, after[field.name]]
      if (!other) this.#note(true, coordinate, 'is gone', [coordinate])
      else if (String(field.type) !== String(other.type))
        this.#note(!fitsIn(other.type, field.type), coordinate, `changes from ${field.type} to ${other.type}`, [
          coordinate,
        ])
      if (other) this.#compareInputs(field.args, other.args, (input) => `${coordinate}(${input.name}:)`, [coordinate])
    }
    for (const field of Object.keys(after)) if (!(field in before)) this.#note(false, `${name}.${field}`, 'is new', [])
  }
}

/** `old` and `now` each stand for a whole endpoint. `named` are the operations that the old contracts have documents of. */
export function compareEndpoints(
  old: AgreementModel,
  now: AgreementModel,
  named: AgreementModel[],
  use?: Use,
): Judged[] {
  const [before, after] = [old, now].map(({ request }) => schemaFrom(request.graphql?.endpoint.schema ?? ''))
  if (!before || !after || before instanceof GraphQLError || after instanceof GraphQLError) return []
  const selections = named.map((one) => [one.id, new Set(typedOperation(one)?.coordinates)] as const)
  return new SchemaDiff(before, after).found.map(({ breaks, coordinate, text, through }) => {
    const reached = selections.flatMap(([id, selected]) => (through.some((field) => selected.has(field)) ? id : []))
    const operations = reached.length ? reached : [now.id]
    const isUsed = !use || through.some((field) => use.fields.includes(field))
    const message = `${coordinate} ${text}, in ${someOf(operations)}.`
    return {
      id: operations[0] as string,
      field: coordinate,
      message,
      ...placeOf(text === 'is gone' ? old : now, coordinate),
      operations,
      breaks,
      isUsed,
    }
  })
}
