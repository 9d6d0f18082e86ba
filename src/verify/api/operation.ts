/** One agreement under one method, as the run needs to know it. */

import type { AgreementModel } from '../../contract/model.ts'
import type { Model } from '../../records/model/model.ts'
import { type Step, whereOf } from '../../records/steps/step.ts'
import { SchemaPlace } from '../../surface/schema-place.ts'
import { slotOf, type Use, usesQuery } from '../../surface/used.ts'
import { type Fields, listOf } from '../../values/json.ts'
import { placeholdersIn } from '../../values/template/search.ts'
import { AnswerLayout } from './answer.ts'
import { commandOf, type Effect, effectOf, lastSegmentOf, REMOVES } from './effect.ts'
import { idsSentBy, type Key, keysOf } from './keys.ts'
import { nameOf, placeOf } from './places.ts'

const ON_USER = /\/(me|user|account|profile|self)(\/|$)/i

const mentionsUser = (written: unknown): boolean =>
  placeholdersIn(written).some(({ names }) => /^user(\.|$)/.test(names[0] as string))

const isChange = ({ verb }: Step): boolean => verb === 'update' || verb === 'remove'

/** An action's first write, or else its last step. Of a POST's writes, a create comes first. */
function mainStep(steps: Step[], method: string): Step | undefined {
  const creates = method === 'POST' ? steps.filter(({ verb }) => verb === 'create') : []
  const write = steps.find(({ verb }) => verb !== 'read' && verb !== 'list')
  return creates.find((step) => step.if === undefined) ?? creates[0] ?? write ?? steps.at(-1)
}

/** The paths of an API without their parameters' names, and those among them at which an action lists records. */
export interface Slots {
  all: Set<string>
  listed: Set<string>
  /** The last segments of the paths at which an action creates records. */
  created: Set<string>
}

export class Operation {
  /** The agreement's request has this one method. */
  readonly agreement: AgreementModel
  readonly id: string
  readonly method: string
  readonly slot: string
  readonly effect: Effect
  readonly steps: Step[]
  /** The step that the operation is about. */
  readonly step?: Step
  readonly keys: Key[]
  /** The kind of record that it acts on. Without an action, that follows from its path. */
  model?: Model
  /** A description's second way to a record, such as `/user/starred/:repo`. What it does to the record is a guess. */
  isAside = false
  /** With `--used`, what the app's tests have sent to it. */
  use?: Use
  #layout?: AnswerLayout

  constructor(given: AgreementModel, method: string, slots: Slots) {
    this.agreement = { ...given, request: { ...given.request, methods: [method] } }
    this.id = given.id
    this.method = method
    this.slot = slotOf(given.request.path.text)
    this.steps = listOf(given.action).map((step) => ({
      ...step,
      where: whereOf(step, this.modelOf(step)?.key ?? 'id'),
    }))
    const hasParameters = given.request.path.keys.length > 0
    const ids = this.steps.length || method !== 'POST' ? [] : idsSentBy(this.agreement)
    const hasItems =
      slots.all.has(`${this.slot}/:`) ||
      (hasParameters && (slots.listed.has(this.slot) || slots.created.has(lastSegmentOf(given))))
    this.effect = effectOf(given, method, { hasItems, namesRecord: hasParameters || ids.length > 0 })
    const step = mainStep(this.steps, method)
    // A create whose action only reads its parent does not say what it makes.
    this.step = this.effect === 'create' && step?.verb !== 'create' ? undefined : step
    this.model = this.step && this.modelOf(this.step)
    this.keys = keysOf(given, this.effect === 'change' && !hasParameters ? ids : [], this.effect !== 'sign-in')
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
    return (this.#layout ??= new AnswerLayout(this.agreement, this.#bindings, !!this.step))
  }

  /** Whether a person has written its whole example, request and answer, with no action behind it. */
  get isPlain(): boolean {
    return !this.steps.length && !this.agreement.imported
  }

  /** Whether its answer is the same whatever records there are. */
  get isStateless(): boolean {
    return !this.step && !this.layout.showsUser
  }

  /** Whether its path ends at the record that its last key names. */
  get isOnItem(): boolean {
    return (
      !this.isAside &&
      this.keys.length > 0 &&
      this.keys.at(-1)?.model === this.model &&
      (!!this.step || this.slot.endsWith('/:') || !!this.agreement.request.graphql)
    )
  }

  /** Whether it finds its records by the signed-in user, as `PUT /me` does. */
  get isOnUser(): boolean {
    const finding = this.steps.filter(({ verb }) => verb !== 'create')
    const saysSo = finding.some(({ where }) => mentionsUser(where))
    // Whose a description's single record is, only its path can tell.
    const isGuess = this.agreement.imported && !/\/(cart|basket)\b/.test(this.slot)
    return (saysSo && !isGuess) || (!!this.agreement.auth && ON_USER.test(this.slot))
  }

  /** Whether it may change or remove a record that exists. */
  get changes(): boolean {
    const isGuess = !this.step && !!this.agreement.imported && this.keys.length > 0
    return this.effect === 'change' || (this.effect === 'create' && (this.steps.some(isChange) || isGuess))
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
      return !loose.length ? 'keys' : loose.every(mentionsUser) && this.isOnUser ? 'user' : 'any'
    return this.keys.length ? 'keys' : this.isOnUser ? 'user' : 'any'
  }

  get lists(): boolean {
    return (
      this.effect === 'read' && (this.step ? this.step.verb === 'list' : this.method === 'GET' && this.layout.isList)
    )
  }

  /** Whether it is sent only with a query that the run must make up, and so shows only some records. */
  get needsQuery(): boolean {
    return !!this.agreement.request.parameters?.some(
      (one) => one.required && one.in === 'query' && !/version/i.test(one.name),
    )
  }

  sendsQuery(name: string): boolean {
    return !this.use || usesQuery(this.use, name)
  }

  /** Whether the app's tests have had one of these statuses from it. */
  gets(...statuses: number[]): boolean {
    return !this.use || statuses.some((status) => this.use?.statuses.includes(status))
  }

  get removes(): boolean {
    if (this.effect !== 'change' || this.isAside) return false
    if (this.step) return this.step.verb === 'remove'
    return this.isOnItem && (this.method === 'DELETE' || REMOVES.test(commandOf(this.agreement)))
  }

  get updates(): boolean {
    if (this.effect !== 'change' || this.isAside) return false
    return this.step ? this.step.verb === 'update' : this.isOnItem && (this.method === 'PUT' || this.method === 'PATCH')
  }

  get readsOne(): boolean {
    return (
      this.effect === 'read' &&
      this.method !== 'HEAD' &&
      !this.isAside &&
      (this.step ? this.step.verb === 'read' : this.isOnItem && !this.layout.isList)
    )
  }
}
