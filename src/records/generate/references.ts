/**
 * Chooses what the first records refer to, so that they are one world. A record and one that it refers to agree on
 * each reference that both have under one name. The first parent gets several children, and one parent gets none.
 */
import { asText, type Fields, listOf, own, put } from '../../values/json.ts'
import { between, type Random, seeded } from '../../values/random.ts'
import type { Model, Relation } from '../model/model.ts'
import { Table } from '../table/table.ts'
import { takenKeys } from './complete.ts'
import { draw, type Generation } from './identity.ts'

const SEVERAL = 3
const RANDOM_TRIES = 20

const uniqueKeyOf = (model: Model, field: string): string[] | undefined =>
  model.definition.unique.find((key) => key.includes(field) && key.every((name) => model.relation(name)))

/** The fields on which a record agrees with the target of `relation`. Two parts of a unique key must stay free. */
export function sharedFields({ source, target, field }: Relation): string[] {
  const isShared = (one: Relation): boolean =>
    target.relations.some((other) => other.field === one.field && other.target === one.target && !other.many)
  const key = uniqueKeyOf(source, field) ?? [field]
  const others = source.relations.filter((one) => !one.many && !key.includes(one.field) && one.target !== target)
  return others.filter(isShared).map((one) => one.field)
}

/** One reference to choose, with the records among which it is chosen. */
export interface Choice {
  relation: Relation
  /** With their own references, as far as `shared` names them. A reference to the store itself has none. */
  targets?: Table
  shared: string[]
}

/** A reference that settles others comes before those. Lists and the store's own records follow what is settled. */
const turnOf = ({ relation, targets, shared }: Choice): number => (relation.many || !targets ? 1 : -shared.length)

class Linker {
  readonly linked: Table
  readonly #generation: Generation
  readonly #choices: Choice[]
  /** For each reference, the id of the parent that gets no children. */
  readonly #childless = new Map<Relation, string | undefined>()
  readonly #several: number
  /** Counts through all combinations once the random ones are taken. */
  #combination = 0

  constructor(generation: Generation, choices: Choice[], records: Fields[]) {
    this.linked = new Table(generation.model.key)
    this.#generation = generation
    this.#choices = choices.toSorted((a, b) => turnOf(a) - turnOf(b))
    this.#several = Math.min(SEVERAL, Math.max(2, Math.ceil(records.length / 2)))
    for (const { relation, targets } of choices) {
      const used = new Set(records.flatMap((record) => listOf(own(record, relation.field)).map(String)))
      const row = targets?.rows.findLast(({ record }, at) => at > 0 && !used.has(targets.idOf(record)))
      this.#childless.set(relation, row && targets?.idOf(row.record))
    }
  }

  /** The records that agree with what `record` has so far. */
  #candidates({ targets = this.linked, shared }: Choice, record: Fields): Table['rows'] {
    const settled = shared.filter((name) => own(record, name) !== undefined)
    return targets.find(
      settled,
      settled.map((name) => asText(record[name])),
    )
  }

  /** Whether the field's own template gives no reference this time, and how long its list is. */
  #drawn({ field }: Relation, turn: string): unknown {
    return draw({ ...this.#generation, idsOf: () => [this] }, field, turn)
  }

  #choose(choice: Choice, record: Fields, random: Random, at: number, tries: number): boolean {
    const { relation, targets = this.linked, shared } = choice
    const { model } = this.#generation
    const { field, many, target } = relation
    const key = uniqueKeyOf(model, field)
    const firstFrom = this.#several * Math.max(0, key?.indexOf(field) ?? 0)
    const isFirst = at >= firstFrom && at < firstFrom + this.#several && tries < (key?.[1] ? 5 : 1)
    const drawn = this.#drawn(relation, `${at} ${tries}`)
    const agreeing = this.#candidates(choice, record)
    const rows = agreeing.length || many || tries < RANDOM_TRIES ? agreeing : targets.rows
    const mayBeNone = !model.fields.get(field)?.required || !!model.fields.get(field)?.nullable
    const pick = (from: number): Fields | undefined => {
      const taken = model.relations.flatMap((one) => (one.target === target ? String(own(record, one.field)) : []))
      const isFree = (one: Fields): boolean =>
        targets.idOf(one) !== this.#childless.get(relation) && !taken.includes(targets.idOf(one))
      const spreads = (one: Fields): boolean => isFree(one) && (isFirst || many || one !== targets.rows[0]?.record)
      const near = [0, 1, 2, 3].flatMap<Fields>((step) => rows[(from + step) % rows.length]?.record ?? [])
      return (tries < RANDOM_TRIES / 2 && (near.find(spreads) ?? near.find(isFree))) || near[0]
    }
    const anywhere = (): number => between(random, 0, rows.length - 1)

    if (many) {
      const chosen = listOf(drawn).flatMap<Fields>((_, item) => pick(isFirst && !item ? 0 : anywhere()) ?? [])
      put(record, field, [...new Set(chosen.map((one) => one[target.key]))])
      return true
    }
    if ((drawn !== this && !isFirst) || (!rows.length && (mayBeNone || !targets.size))) {
      const itself = choice.targets || mayBeNone ? null : record[model.key]
      if (model.fields.get(field)?.required || drawn !== this) put(record, field, drawn === this ? itself : drawn)
      return true
    }
    const isCounting = key && tries >= RANDOM_TRIES
    const chosen = isCounting ? this.#counted(key, field) : pick(isFirst ? 0 : anywhere())
    if (!chosen) return false
    put(record, field, chosen[target.key])
    for (const name of shared) {
      const value = own(chosen, name)
      if (value == null && !model.fields.get(name)?.nullable && tries < RANDOM_TRIES) return false
      if (value != null || model.fields.get(name)?.nullable) put(record, name, own(record, name) ?? value ?? null)
    }
    return true
  }

  /** The target that the present combination has for one field of a unique key. */
  #counted(key: string[], field: string): Fields | undefined {
    let rest = this.#combination
    let chosen: Fields | undefined
    for (const { relation, targets = this.linked } of this.#choices.filter((one) => key.includes(one.relation.field))) {
      if (relation.field === field) chosen = targets.rows[rest % targets.size]?.record
      rest = Math.floor(rest / targets.size)
    }
    if (!rest) return chosen
    const { name } = this.#generation.model
    throw new Error(`The unique key ${key.join(' and ')} of "${name}" has run out of values. Lower its count.`)
  }

  link(given: Fields, at: number): void {
    const { model, seed } = this.#generation
    const random = seeded(`${seed} ${model.name} references ${at}`)
    for (let tries = 0; ; tries++) {
      const record = { ...given }
      for (const { relation, targets, shared } of this.#choices) {
        const written = relation.many ? undefined : targets?.get(own(given, relation.field))
        for (const name of written ? shared : [])
          if (own(record, name) === undefined) put(record, name, written?.[name])
      }
      const isOpen = ({ relation }: Choice): boolean => own(record, relation.field) === undefined
      const open = new Set(this.#choices.filter(isOpen).map(({ relation }) => relation.field))
      const isChosen = this.#choices.every((one) => !isOpen(one) || this.#choose(one, record, random, at, tries))
      const isTaken = takenKeys(model, this.linked, record).some((key) => key.some((name) => open.has(name)))
      if (isChosen && !isTaken) return void this.linked.set(record, 'first')
      if (tries >= RANDOM_TRIES) this.#combination++
      if (tries > RANDOM_TRIES && !this.#choices.some(({ relation }) => uniqueKeyOf(model, relation.field)))
        return void this.linked.set(record, 'first')
    }
  }
}

/** The records with each of these references that they lack. */
export function withReferences(generation: Generation, choices: Choice[], records: Table): Table {
  if (!choices.length) return records
  const given = records.rows.map(({ record }) => record)
  const linker = new Linker(generation, choices, given)
  for (const [at, record] of given.entries()) linker.link(record, at)
  return linker.linked
}
