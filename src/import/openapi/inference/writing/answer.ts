/** Says where an operation's answer has the records that its action finds, and reads those that it shows beside them. */

import { isSuccess } from '../../../../catalogue/overlay.ts'
import { type Fields, listOf } from '../../../../values/json.ts'
import type { Answer } from '../../../answer.ts'
import { filled } from '../../../foreign.ts'
import { idRoleOf } from '../model/embedded.ts'
import type { Kind } from '../model/kind.ts'
import { holdsKeys, relationTo } from '../model/relations.ts'
import type { World } from '../model/world.ts'
import type { Route } from '../reading/route.ts'
import type { ObjectShape, Property } from '../reading/shapes.ts'
import { KEY } from '../reading/subject.ts'
import { camelOf } from '../reading/words.ts'
import { listInputs, searchOf } from './list.ts'

/** A record or a list that the action has found. */
export interface Binding {
  kind: Kind
  name: string
  isList?: boolean
  /** The name of the field for which it was read. */
  words?: string
}

const DEEPEST = 3
/** How many records a list has that stands beside others, as on a dashboard. */
const FEW = 5

const TOKEN =
  /^((access|auth|id|refresh|session|bearer|jwt|api|user) ?)?token$|^(access|refresh|jwt|key|session (id|key))$/

/** What a sign-in's answer says of its token. */
function tokenValue({
  words,
  scalar,
  item,
  keyword,
}: Pick<Property, 'words' | 'scalar' | 'item'> & { keyword: unknown }): unknown {
  if (TOKEN.test(words) && scalar === 'string') return '{:token}'
  if (/^(token )?type$/.test(words) && scalar === 'string' && !item?.values) return keyword ?? 'Bearer'
  return /^(refresh )?expires( in)?$/.test(words) && scalar !== 'string' ? 3600 : undefined
}

export class AnswerPlan {
  /** The steps that read what the action's own do not. */
  readonly steps: Fields[] = []
  readonly #route: Route
  readonly #world: World
  readonly #bindings: Binding[]
  readonly #options: { mayRead?: boolean; hasToken?: boolean }

  /** The first of `bindings` is what the operation is about. */
  constructor(
    route: Route,
    world: World,
    bindings: Binding[],
    options: { mayRead?: boolean; hasToken?: boolean } = {},
  ) {
    this.#route = route
    this.#world = world
    this.#bindings = [...bindings]
    this.#options = options
  }

  /** One record of a kind or a few, which belong to the record that the path names where they can. */
  #read(kind: Kind, { words, isList }: Property): string | undefined {
    const known = this.#bindings.find(
      (one) => one.kind === kind && !!one.isList === isList && (!isList || [undefined, words].includes(one.words)),
    )
    if (known || !this.#options.mayRead) return known?.name
    const owner = this.#bindings.find((one) => one.words === undefined)
    const toOwner = owner && !owner.isList ? relationTo(kind, owner.kind) : undefined
    const fromOwner = owner?.kind.relations.find(({ target, many }) => target === kind && !!many === isList)
    const where = toOwner
      ? { [toOwner.field]: `{:${owner?.name}.${toOwner.target.key}}` }
      : fromOwner && { [kind.key]: `{:${owner?.name}.${fromOwner.field}}` }
    const wanted = camelOf(`the ${words || kind.noun}`)
    const name = this.#bindings.some((one) => one.name === wanted) ? `${wanted}${this.steps.length}` : wanted
    this.steps.push(
      isList
        ? { list: kind.name, where, search: searchOf(listInputs(this.#route), kind), limit: FEW, as: name }
        : { read: kind.name, where: where ?? {}, optional: true, as: name },
    )
    this.#bindings.push({ kind, name, isList, words })
    return name
  }

  /** The id of a record, as a create may answer with. */
  #idOf(property: Property, depth: number): unknown {
    const [main] = this.#bindings
    const role = idRoleOf(property)
    const isLookup = main && !main.isList && !property.isList && main.kind.lookups.includes(property.name)
    if (isLookup && this.#route.verb === 'create') return `{:${main.name}.${property.name}}`
    const isOwn =
      main &&
      !main.isList &&
      (!depth || (KEY.test(property.words) && main.name === 'record') || (!!role && main.kind.is(role)))
    const kind = isOwn ? main.kind : role ? this.#world.kinds.meantBy(role)[0] : undefined
    const key = kind?.fields.get(kind.key)
    if (!kind || property.isList || property.item?.values || property.scalar === 'boolean') return undefined
    if (!depth && this.#route.verb !== 'create') return undefined
    // A body that is one text may as well be a message, so it must be of the key's own type.
    const isAlike = !key || (key.scalar === 'string') === (property.scalar === 'string')
    if (!isAlike && !(depth && holdsKeys(property, kind))) return undefined
    const isAsked = this.#route.segments.some(({ parameters }) =>
      parameters.some(({ words }) => words === property.words),
    )
    const name = isOwn ? main.name : isAsked ? undefined : this.#read(kind, property)
    if (name) kind.showsKey = true
    return name && `{:${name}.${kind.key}}`
  }

  #kindOf(shape: ObjectShape): Kind | undefined {
    const bound = this.#bindings.find(({ kind }) => kind.views.includes(shape))?.kind
    // Many creates may share one schema that has nothing but the id.
    const isIdAlone = this.#route.verb === 'create' && shape.fields.size === 1 && !!shape.find(KEY)
    return bound ?? (isIdAlone ? undefined : this.#world.kinds.withView(shape))
  }

  /** A user whose schema has the token among its fields. */
  #withToken(users: Kind, shape: ObjectShape, name: string): unknown {
    const fields = [...shape.fields.values()].filter((field) => /^[\w-]+$/.test(field.name))
    // A plain `type` is the token's, unless the user has one in other answers too.
    const others = users.views.filter((view) => view !== shape)
    const isUsers = ({ name, words }: Property): boolean =>
      /key/.test(words) || (words === 'type' && (!others.length || others.some((view) => view.fields.has(name))))
    const tokenOf = (field: Property): unknown => (isUsers(field) ? undefined : this.#token(field))
    if (!fields.some((field) => tokenOf(field) === '{:token}')) return `{:${name}}`
    return Object.fromEntries(fields.map((field) => [field.name, tokenOf(field) ?? `{:${name}.${field.name}}`]))
  }

  #token(property: Property): unknown {
    const { words, scalar, item, isList } = property
    return this.#options.hasToken && !isList
      ? tokenValue({ words, scalar, item, keyword: property.keyword('default') })
      : undefined
  }

  /** A template of what is known of the value at one place of the answer. */
  known(property: Property | undefined = this.#route.answer, depth = 0): unknown {
    const shape = property?.object
    if (!property || !shape) {
      const isToken = this.#options.hasToken && !depth && property?.scalar === 'string'
      return isToken ? '{:token}' : property?.scalar && (this.#token(property) ?? this.#idOf(property, depth))
    }
    const kind = this.#kindOf(shape)
    // A path that names one record, in a way that we do not know, is not answered with just any.
    const isNamed =
      depth === 0 && !property.isList && !!this.#route.key && !this.#bindings.some((one) => one.kind === kind)
    const name = kind && !isNamed && this.#read(kind, property)
    if (name)
      return kind === this.#world.kinds.users && !property.isList ? this.#withToken(kind, shape, name) : `{:${name}}`
    if (depth >= DEEPEST || (kind && (property.isList || depth > 0))) return undefined
    // A list of envelopes, which some descriptions write where they mean one.
    const [only, another] = shape.fields.values()
    if (property.isList)
      return only?.isList && !another
        ? filled(listOf(this.known(only, depth + 1) && { [only.name]: this.known(only, depth + 1) }))
        : undefined
    // In `{ code, msg, data }` the code says that all went well.
    const isCode = (field: Property): boolean =>
      !depth &&
      field.name === 'code' &&
      field.scalar === 'integer' &&
      shape.fields.has('data') &&
      ['example', 'examples', 'default', 'enum', 'const'].every((key) => field.keyword(key) === undefined)
    const fields = [...shape.fields.values()].map((field) => [
      field.name,
      isCode(field) ? 200 : this.known(field, depth + 1),
    ])
    return filled(Object.fromEntries(fields.filter(([, value]) => value !== undefined)))
  }
}

/** Gives an operation its action, and its response what is `known`. */
export function act({ converted }: Route, steps: Fields[], known: unknown): void {
  const { agreement } = converted
  agreement.action = steps.length > 1 ? steps : steps[0]
  if (agreement.response.schema) agreement.response.known = known ?? {}
  else if (!agreement.response.file) agreement.response.body ??= ''
  const mayLack = (step: Fields): boolean =>
    !!step.parent || (!step.optional && !step.all && !step.list && !step.create)
  if (steps.some(mayLack) && !agreement.failures?.missing) converted.failsWith('missing')
}

/** Where no schema describes the answer, it is the template itself. */
export function answerWith({ converted }: Route, body: unknown): void {
  const { response } = converted.agreement
  if (response.schema || response.status === 204 || response.headers?.['content-type'] !== null) return
  const { 'content-type': _, ...headers } = response.headers
  Object.assign(response, { body, headers: filled(headers) })
  // Another success, such as a 202, is not held to a body that the description does not give.
  for (const scenario of Object.values(converted.agreement.scenarios ?? {}) as Answer[])
    if (scenario.body !== undefined && isSuccess(scenario.status)) scenario.unchecked = true
}
