/** All the operations of some contracts, and how their paths and records hang together. */

import type { Catalogue } from '../../catalogue/catalogue.ts'
import type { AgreementModel } from '../../contract/model.ts'
import { Model } from '../../records/model/model.ts'
import { emptyDefinition, type Models } from '../../records/model/models.ts'
import { append } from '../../values/groups.ts'
import { lonePlaceholder } from '../../values/template/placeholder.ts'
import { commandOf } from './effect.ts'
import { nounOf, squashed } from './names.ts'
import { type Key, Operation, slotOf } from './operation.ts'

/** The path of the collection in which a key names a record. */
const collectionOf = ({ slot }: Key): string => slot.replace(/(\/:)+$/, '')

function methodsOf({ request, action }: AgreementModel): string[] {
  if (request.graphql) return ['POST']
  return request.methods.filter((method) => method !== 'HEAD' || !action || !request.methods.includes('GET'))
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
    const slots = new Set(agreements.map(({ request }) => slotOf(request.path.text)))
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
    const described = [...(this.#bySlot.get(slot) ?? []), ...(items ?? [])].find(({ step }) => step)
    return described?.model ?? this.#imply(commandOf(agreement), slot)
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

  /** Whether the records of a model have others below them, or others that refer to them. */
  isParent(model: Model): boolean {
    const isBelow = (one: Operation): boolean => one.model !== model && one.keys.some((key) => key.model === model)
    return this.operations.some(isBelow) || this.models.referrersOf(model).length > 0
  }
}
