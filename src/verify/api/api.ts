/** All the operations of some contracts, and how their paths and records hang together. */

import type { Catalogue } from '../../catalogue/catalogue.ts'
import type { AgreementModel } from '../../contract/model.ts'
import { Model } from '../../records/model/model.ts'
import { emptyDefinition, type Models } from '../../records/model/models.ts'
import { slotOf } from '../../surface/used.ts'
import { append } from '../../values/groups.ts'
import { lonePlaceholder } from '../../values/template/placeholder.ts'
import { commandOf, lastSegmentOf } from './effect.ts'
import type { Key } from './keys.ts'
import { nounOf, squashed } from './names.ts'
import { Operation } from './operation.ts'

/** The path of the collection in which a key names a record. */
const collectionOf = ({ slot }: Key): string => slot.replace(/(\/:)+$/, '')

function methodsOf({ request, action }: AgreementModel): string[] {
  if (request.graphql) return ['POST']
  return request.methods.filter((method) => method !== 'HEAD' || !action || !request.methods.includes('GET'))
}

/** The noun of the collection in which a path names its last record: `repo` for `/repos/:/:/archive`. */
const collectionNoun = ({ keys }: Operation): string =>
  nounOf(
    collectionOf(keys.at(-1) as Key)
      .split('/')
      .at(-1) as string,
  )

/** Of a description's operations on one kind of record, the direct ones are below a create, or have the shortest path of its name. */
function markAsides(operations: Operation[]): void {
  const items = operations.filter(
    ({ isOnItem, effect, agreement }) =>
      isOnItem && effect !== 'create' && agreement.imported && !agreement.request.graphql,
  )
  const creates = operations.filter(({ effect }) => effect === 'create')
  const nouns = [
    nounOf(operations[0]?.model?.name ?? ''),
    ...creates.map(({ slot }) => nounOf(slot.split('/').at(-1) as string)),
  ]
  const named = items.filter((one) => nouns.includes(collectionNoun(one)))
  const verbOf = ({ step, method }: Operation): string => `${step?.verb} ${method === 'GET'}`
  const depthOf = ({ slot }: Operation): number => slot.split('/').length
  const isDirect = (item: Operation): boolean =>
    creates.some(({ slot }) => item.slot === `${slot}/:`) ||
    (named.includes(item) && !named.some((other) => verbOf(other) === verbOf(item) && depthOf(other) < depthOf(item)))
  const asides = named.length ? items.filter((item) => !isDirect(item)) : []
  for (const aside of asides) aside.isAside = true
}

export class Api {
  readonly operations: Operation[]
  readonly models: Models
  /** Fields that an action fills with a text of its own making, such as a slug, whatever their store would generate. */
  readonly computedTexts: Set<string>
  readonly #byModel = new Map<Model, Operation[]>()
  readonly #bySlot = new Map<string, Operation[]>()
  /** Kinds of record that no store describes, by their collection's path or their GraphQL noun. */
  readonly #implied = new Map<string, Model>()

  /** `agreements` are those of the catalogue that can be sent. */
  constructor(catalogue: Catalogue, agreements: AgreementModel[]) {
    const slotsOf = (some: AgreementModel[]): Set<string> =>
      new Set(some.map(({ request }) => slotOf(request.path.text)))
    const withVerb = (verb: string): AgreementModel[] =>
      agreements.filter(({ action }) => action?.at(-1)?.verb === verb)
    const slots = {
      all: slotsOf(agreements),
      listed: slotsOf(withVerb('list')),
      created: new Set(withVerb('create').map(lastSegmentOf)),
    }
    this.models = catalogue.models
    this.operations = agreements.flatMap((agreement) =>
      methodsOf(agreement).map((method) => new Operation(agreement, method, slots)),
    )
    for (const operation of this.operations) append(this.#bySlot, operation.slot, operation)
    for (const operation of this.operations) operation.model ??= this.#collectionModel(operation)
    this.#linkKeys()
    const set = this.operations.flatMap(({ steps }) => steps.flatMap((step) => Object.entries(step.set ?? {})))
    this.computedTexts = new Set(
      set.flatMap(([name, written]) => (lonePlaceholder(written)?.operation === 'slug' ? name : [])),
    )
    for (const operation of this.operations) if (operation.model) append(this.#byModel, operation.model, operation)
    for (const operations of this.#byModel.values()) markAsides(operations)
  }

  #imply(name: string, id: string): Model {
    const model = this.#implied.get(id) ?? new Model(name, emptyDefinition(name), () => undefined)
    this.#implied.set(id, model)
    return model
  }

  /** For a create or a list with no action. */
  #collectionModel(operation: Operation): Model | undefined {
    const { agreement, effect, slot } = operation
    if (agreement.request.graphql) {
      const noun = nounOf(commandOf(agreement).replace(/^\w+ ?/, ''))
      return noun && (effect === 'create' || effect === 'change') ? this.#imply(noun, noun) : undefined
    }
    const items = this.#bySlot.get(`${slot}/:`)
    if (agreement.respond || (effect !== 'create' && !(items && operation.lists))) return undefined
    const described = [...(this.#bySlot.get(slot) ?? []), ...(items ?? [])].find(
      ({ step, keys, model }) =>
        step?.verb === 'list' || (step && keys.at(-1)?.slot === `${slot}/:` && keys.at(-1)?.model === model),
    )
    const schemaOf = ({ layout }: Operation): string | undefined => layout.record?.shape.names.at(-1)
    const isTwin = (one: Operation): boolean =>
      one.step?.verb === 'create' &&
      commandOf(one.agreement) === commandOf(agreement) &&
      !!schemaOf(one) &&
      schemaOf(one) === schemaOf(operation)
    return (described ?? this.operations.find(isTwin))?.model ?? this.#imply(commandOf(agreement), slot)
  }

  /** Gives each key that no action explains the record that the same path, or the same name, stands for elsewhere. */
  #linkKeys(): void {
    const keys = this.operations.flatMap((operation) => operation.keys)
    const said = new Map(keys.flatMap((key) => (key.model ? [[key.slot, key]] : [])))
    for (const key of keys.filter(({ model }) => !model)) {
      const { model, field } = said.get(key.slot) ?? {}
      const collection = this.#bySlot
        .get(key.slot.replace(/\/:$/, ''))
        ?.find((one) => one.effect === 'create' || one.lists)
      Object.assign(key, { model: model ?? collection?.model, field })
    }
    for (const { keys: own } of this.operations)
      for (const [at, key] of own.entries())
        key.isPart = own[at + 1]?.slot === `${key.slot}/:` && !this.#bySlot.has(key.slot)
    const byName = new Map(
      keys
        .flatMap((key) => (key.model && !key.isPart && nounOf(key.name) ? [[squashed(key.name), key]] : []))
        .toReversed() as [string, Key][],
    )
    for (const operation of this.operations) {
      for (const key of operation.keys.filter(({ model, isPart }) => !model && !isPart)) {
        const isOwnId = key.place.part === 'variables' && !nounOf(key.name)
        key.model = isOwnId ? operation.model : (this.modelNamed(key.name) ?? byName.get(squashed(key.name))?.model)
      }
      const last = operation.keys.at(-1)
      if (last?.slot === operation.slot) operation.model ??= last.model
    }
  }

  /** The kind of record that a name such as `authorId` or `org` speaks of, if the run can get one. */
  modelNamed(name: string): Model | undefined {
    const noun = nounOf(name)
    const sources = this.operations.filter(
      (one) => one.model && nounOf(one.model.name) === noun && (one.effect === 'create' || one.lists),
    )
    return noun ? sources.toSorted((a, b) => a.keys.length - b.keys.length)[0]?.model : undefined
  }

  on(model: Model | undefined): Operation[] {
    return (model && this.#byModel.get(model)) ?? []
  }

  /** Of `all`, those at the key's own collection, or else those that are below no other parents than the key is. */
  #fitting(all: Operation[], key?: Key): Operation[] {
    const here = key ? all.filter(({ slot }) => slot === collectionOf(key)) : []
    return (here.length ? here : all).toSorted((a, b) => a.keys.length - b.keys.length)
  }

  /** The fields by which paths name one record of the model. */
  pathFields(model: Model | undefined): string[] {
    return this.on(model).flatMap(({ isOnItem, keys }) => (isOnItem ? (keys.at(-1)?.field ?? []) : []))
  }

  /** The creates whose records a key can name, the simplest first. */
  creates(model: Model | undefined, key?: Key): Operation[] {
    return this.#fitting(
      this.on(model).filter(({ effect }) => effect === 'create'),
      key,
    )
  }

  lists(model: Model | undefined, key?: Key): Operation[] {
    return this.#fitting(
      this.on(model).filter(({ lists }) => lists),
      key,
    )
  }

  /** Whether an operation on one record can be sent for one that `origin` has made. */
  reaches({ keys, model }: Operation, origin: Operation): boolean {
    return this.creates(model, keys.at(-1)).includes(origin) || keys.filter(({ isPart }) => !isPart).length === 1
  }

  /** Whether the records of a model have others below them, or others that refer to them. */
  isParent(model: Model): boolean {
    const isBelow = (one: Operation): boolean => one.effect === 'create' && one.keys.some((key) => key.model === model)
    return this.operations.some(isBelow) || this.models.referrersOf(model).length > 0
  }
}
