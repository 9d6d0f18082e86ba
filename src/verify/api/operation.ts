/** One agreement under one method, as the run needs to know it. */

import { exampleScope } from '../../catalogue/dry-run.ts'
import { exampleVariables } from '../../catalogue/graphql/operation.ts'
import type { AgreementModel } from '../../contract/model.ts'
import { type Input, inputsOf } from '../../examples/inputs.ts'
import type { Model } from '../../records/model/model.ts'
import { type Step, whereOf } from '../../records/steps/step.ts'
import { type Fields, isFields, listOf, walk } from '../../values/json.ts'
import { placeholdersIn } from '../../values/template/search.ts'
import { AnswerLayout } from './answer.ts'
import { commandOf, type Effect, effectOf, REMOVES } from './effect.ts'
import { isIdName } from './names.ts'
import { nameOf, type Place, placeOf, placeOfInput } from './places.ts'
import { SchemaPlace } from './schemas.ts'

/** A value of a request that names a record. */
export interface Key {
  place: Place
  name: string
  /** The path up to here without its parameters' names, such as `/pets/:`. Paths that start alike speak of one record. */
  slot: string
  model?: Model
  /** The record's field that has the value, where an action says so. */
  field?: string
  /** With the next key it names one record, as `owner` does in `/repos/:owner/:repo`. */
  isPart?: boolean
  isInteger: boolean
}

const ON_USER = /\/(me|user|account|profile|self)(\/|$)/i

export const slotOf = (path: string): string => path.replace(/:\w+(\([^)]*\))?[?*+]?/g, ':').replace(/(?<=.)\/$/, '')

const mentionsUser = (written: unknown): boolean =>
  placeholdersIn(written).some(({ names }) => /^user(\.|$)/.test(names[0] as string))

const isChange = ({ verb }: Step): boolean => verb === 'update' || verb === 'remove'

const isCondition = ({ step, model, field }: Input): boolean =>
  listOf<Fields>(whereOf(step, model.key)).some((where) => Object.hasOwn(where, field))

export class Operation {
  /** Its request has this one method. */
  readonly agreement: AgreementModel
  readonly id: string
  readonly method: string
  readonly slot: string
  readonly effect: Effect
  readonly steps: Step[]
  /** The step that the operation is about: its first write, or else its last. */
  readonly step?: Step
  readonly keys: Key[]
  /** The kind of record that it acts on. Without an action, that follows from its path. */
  model?: Model
  #layout?: AnswerLayout

  constructor(given: AgreementModel, method: string, slots: Set<string>) {
    this.agreement = { ...given, request: { ...given.request, methods: [method] } }
    this.id = given.id
    this.method = method
    this.slot = slotOf(given.request.path.text)
    this.steps = listOf(given.action).map((step) => ({
      ...step,
      where: whereOf(step, this.modelOf(step)?.key ?? 'id'),
    }))
    const writes = this.steps.filter(({ verb }) => verb !== 'read' && verb !== 'list')
    const creates = writes.filter(({ verb }) => verb === 'create')
    const isMainCreate = method === 'POST' && creates.length > 0
    this.step =
      (isMainCreate ? (creates.find((step) => step.if === undefined) ?? creates[0]) : writes[0]) ?? this.steps.at(-1)
    this.model = this.step && this.modelOf(this.step)
    const ids = this.steps.length ? [] : this.#idsSent()
    const namesRecord = given.request.path.keys.length > 0 || ids.length > 0
    this.effect = effectOf(given, method, { hasItems: slots.has(`${this.slot}/:`), namesRecord })
    this.keys = this.#keys(this.effect === 'change' && !given.request.path.keys.length ? ids : [])
  }

  /** The places outside its path in which a request with no action names a record. */
  #idsSent(): Place[] {
    const { agreement } = this
    const { graphql, query, body, schema } = agreement.request
    if (this.method !== 'POST') return []
    const found: Place[] = []
    const add = (part: Place['part'], holder: unknown): void =>
      walk(holder, (_, path) => {
        const name = path.at(-1)
        if (typeof name === 'string' && path.length < 3 && isIdName(name) && !/^client/i.test(name))
          found.push({ part, path })
      })
    if (graphql) add('variables', exampleVariables(agreement, exampleScope(agreement)))
    else {
      add('query', query)
      add('body', {
        ...Object.fromEntries([...SchemaPlace.of(schema).shape.required].map((name) => [name, 0])),
        ...(isFields(body) && body),
      })
    }
    return found
  }

  #keys(ids: Place[]): Key[] {
    const { agreement } = this
    const { path } = agreement.request
    const keyOf = (place: Place, more?: Partial<Key>): Key => {
      const name = nameOf(place)
      const [before = ''] = path.text.split(new RegExp(`(?<=:${name.replace(/\W/g, '')})\\b`), 1)
      const slot = place.part === 'params' && !path.regex ? slotOf(before) : `${this.id} ${name}`
      return { place, name, slot, isInteger: this.parameter(name)?.type === 'integer', ...more }
    }
    const keys = [...path.keys.map((name): Place => ({ part: 'params', path: [name] })), ...ids].map((one) =>
      keyOf(one),
    )
    const found = this.effect === 'sign-in' ? [] : inputsOf(agreement).filter(({ role }) => role === 'key')
    const position = ({ name }: Input): number => path.keys.indexOf(name.replace(/^params\./, ''))
    for (const input of found) {
      const { step, model, field } = input
      const place = placeOfInput(input, agreement)
      if (!place || (step.verb === 'create' && !model.relation(field))) continue
      const target = place.part === 'params' || field !== model.key ? model.relation(field)?.target : undefined
      // Beside a later parameter, a field that is no reference only says under which parent the record is.
      const isAbove =
        step.verb === 'list' ||
        found.some((other) => other.step === step && position(other) > position(input) && position(input) >= 0)
      const said = target
        ? { model: target, field: target.key }
        : isAbove || !isCondition(input)
          ? {}
          : { model, field }
      const known = keys.find((key) => place.part === 'params' && key.name === nameOf(place))
      if (!known) keys.push(keyOf(place, said))
      else if (!known.model) Object.assign(known, said)
    }
    return keys
  }

  modelOf({ store }: Step): Model | undefined {
    return this.agreement.models?.get(store)
  }

  parameter(name: string): SchemaPlace | undefined {
    const found = this.agreement.request.parameters?.find((one) => one.name === name)
    return found && SchemaPlace.of(found.schema)
  }

  /** The names under which the answer can show the record. */
  get #bindings(): string[] {
    const { steps, model } = this
    if (!this.step) return ['user']
    const same = steps.filter((step) => this.modelOf(step) === model)
    return [...same.flatMap(({ as }) => as ?? []), ...(same.includes(steps.at(-1) as Step) ? ['record'] : [])]
  }

  get layout(): AnswerLayout {
    return (this.#layout ??= new AnswerLayout(this.agreement, this.#bindings))
  }

  /** Whether a person has written its whole example, request and answer, with no action behind it. */
  get isPlain(): boolean {
    return !this.step && !this.agreement.imported
  }

  /** Whether its path ends at the record that its last key names. */
  get isOnItem(): boolean {
    return (
      this.keys.length > 0 &&
      this.keys.at(-1)?.model === this.model &&
      (!!this.step || this.slot.endsWith('/:') || !!this.agreement.request.graphql)
    )
  }

  /** Whether it finds its records by the signed-in user, as `PUT /me` does. */
  get isOnUser(): boolean {
    const finding = this.steps.filter(({ verb }) => verb !== 'create')
    return finding.some(({ where }) => mentionsUser(where)) || (!!this.agreement.auth && ON_USER.test(this.slot))
  }

  /** Whether it may change or remove a record that exists. */
  get changes(): boolean {
    return this.effect === 'change' || (this.effect === 'create' && this.steps.some(isChange))
  }

  /** What confines a change: the records that its keys name, the signed-in user, or nothing. */
  get reach(): 'keys' | 'user' | 'any' {
    const earlier = (step: Step): unknown[] => [
      'parent',
      'record',
      ...this.steps.slice(0, this.steps.indexOf(step)).map(({ as }) => as),
    ]
    const isKeyed = (step: Step, where: Fields): boolean =>
      placeholdersIn(where).some(({ text, names }) => {
        const place = placeOf(text, this.agreement)
        const isKey = place && this.keys.some((key) => key.model && key.name === nameOf(place))
        return isKey || (step !== this.steps[0] && earlier(step).includes((names[0] as string).split('.')[0]))
      })
    const changing = this.steps.filter(isChange)
    const loose = changing.flatMap((step) => listOf<Fields>(step.where ?? {}).filter((where) => !isKeyed(step, where)))
    const isInPath = this.keys.some(({ place }) => place.part === 'params')
    if (changing.length && !(this.agreement.imported && isInPath))
      return !loose.length ? 'keys' : loose.every(mentionsUser) ? 'user' : 'any'
    return this.keys.length ? 'keys' : this.isOnUser ? 'user' : 'any'
  }

  get lists(): boolean {
    return (
      this.effect === 'read' && (this.step ? this.step.verb === 'list' : this.method === 'GET' && this.layout.isList)
    )
  }

  get removes(): boolean {
    if (this.effect !== 'change') return false
    if (this.step) return this.step.verb === 'remove'
    return this.isOnItem && (this.method === 'DELETE' || REMOVES.test(commandOf(this.agreement)))
  }

  get updates(): boolean {
    if (this.effect !== 'change') return false
    return this.step ? this.step.verb === 'update' : this.isOnItem && (this.method === 'PUT' || this.method === 'PATCH')
  }

  get readsOne(): boolean {
    return (
      this.effect === 'read' &&
      this.method !== 'HEAD' &&
      (this.step ? this.step.verb === 'read' : this.isOnItem && !this.layout.isList)
    )
  }
}
