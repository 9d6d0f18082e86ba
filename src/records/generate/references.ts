/**
 * Chooses what the first records refer to, so that they are one world. A record and one that it refers to agree on
 * each reference that both have under one name. The first parent gets several children, and one parent gets none.
 */
import { asText, type Fields, listOf, own, put } from '../../values/json.ts'
import { between, type Random, seeded } from '../../values/random.ts'
import type { Field } from '../model/field.ts'
import type { Model, Relation } from '../model/model.ts'
import { Table } from '../table/table.ts'
import { takenKeys } from './complete.ts'
import { draw, type Generation } from './identity.ts'

const SEVERAL = 3
const PINNED_TRIES = 5
const RANDOM_TRIES = 20
/** Past this many that are taken in a row, the fields that the contract wrote leave none. */
const MOST_COMBINATIONS = 20_000
const SOME_ID = Symbol('id')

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

const runOut = ({ name }: Model, key: string[]): Error =>
  new Error(`The unique key ${key.join(' and ')} of "${name}" has run out of values. Lower its count.`)

/** One try at the references of one record. */
interface Attempt {
  record: Fields
  random: Random
  /** Which record this is, and which try at it, both from 0. */
  at: number
  tries: number
  /** The references that are to name their first parent. */
  pinned: Choice[]
}

class Linker {
  readonly linked: Table
  readonly #generation: Generation
  readonly #choices: Choice[]
  /** For each reference, the id of the parent that gets no children. */
  readonly #childless = new Map<Choice, string | undefined>()
  /** For each reference, how many more children its first parent is to get. */
  readonly #owed = new Map<Choice, number>()
  /** Counts through all combinations of a unique key, once the random ones are taken. */
  #combination = 0

  constructor(generation: Generation, choices: Choice[], records: Fields[]) {
    const { model } = generation
    this.linked = new Table(model.key)
    this.#generation = generation
    this.#choices = choices.toSorted((a, b) => turnOf(a) - turnOf(b))
    const several = Math.min(SEVERAL, Math.max(2, Math.ceil(records.length / 2)))
    for (const choice of choices) {
      const { relation, targets } = choice
      const used = new Set(records.flatMap((record) => listOf(own(record, relation.field)).map(String)))
      const row = targets?.rows.findLast(({ record }, at) => at > 0 && !used.has(targets.idOf(record)))
      this.#childless.set(choice, row && targets?.idOf(row.record))
      this.#owed.set(choice, uniqueKeyOf(model, relation.field)?.length === 1 ? 1 : several)
    }
  }

  /** The records that agree with what `record` has so far. */
  #candidates({ targets = this.linked, shared }: Choice, record: Fields): Table['rows'] {
    const settled = shared.filter((name) => own(record, name) !== undefined)
    const texts = settled.map((name) => asText(record[name]))
    return targets.find(settled, texts)
  }

  /** Where it can, it avoids the childless parent, the first one, and a record that another field names already. */
  #pick(
    choice: Choice,
    rows: Table['rows'],
    { record, random, tries }: Attempt,
    isPinned: boolean,
  ): Fields | undefined {
    const { relation, targets = this.linked } = choice
    const others = relation.source.relations.filter(({ target }) => target === relation.target)
    const avoided = [this.#childless.get(choice), ...others.map(({ field }) => String(own(record, field)))]
    const first = targets.rows[0]?.record
    const from = isPinned && rows[0]?.record === first ? 0 : between(random, 0, rows.length - 1)
    const near = [0, 1, 2, 3].flatMap<Fields>((step) => rows[(from + step) % rows.length]?.record ?? [])
    const free = tries < RANDOM_TRIES / 2 ? near.filter((one) => !avoided.includes(targets.idOf(one))) : []
    return free.find((one) => isPinned || relation.many || one !== first) ?? free[0] ?? near[0]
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
    throw runOut(this.#generation.model, key)
  }

  /** Sets one reference, and those that follow from it. False when no record agrees. */
  #choose(choice: Choice, attempt: Attempt): boolean {
    const { relation, targets = this.linked, shared } = choice
    const { record, at, tries } = attempt
    const { field, source: model, target } = relation
    const { required, nullable } = model.fields.get(field) as Field
    const isPinned = attempt.pinned.includes(choice)
    const isDesperate = tries >= RANDOM_TRIES
    // The field's own template says whether there is a reference this time, and how long a list is.
    const drawn = draw({ ...this.#generation, idsOf: () => [SOME_ID] }, field, `${at} ${tries}`)
    const agreeing = this.#candidates(choice, record)
    if (relation.many) {
      const chosen = listOf(drawn).flatMap<Fields>(
        (_, item) => this.#pick(choice, agreeing, attempt, isPinned && !item) ?? [],
      )
      put(record, field, [...new Set(chosen.map((one) => one[target.key]))])
      return true
    }
    const mayBeNone = nullable || !required
    const key = uniqueKeyOf(model, field)
    if (drawn !== SOME_ID && !isPinned) put(record, field, drawn)
    else if (!targets.size || (mayBeNone && (!agreeing.length || (key && isDesperate)))) {
      // The first record of a store that must refer to itself has only itself.
      if (required) put(record, field, choice.targets || nullable ? null : record[model.key])
    } else {
      const rows = isDesperate && !agreeing.length ? targets.rows : agreeing
      const chosen = key && isDesperate ? this.#counted(key, field) : this.#pick(choice, rows, attempt, isPinned)
      const canFollow = (name: string): boolean => own(chosen, name) != null || !!model.fields.get(name)?.nullable
      if (!chosen || !(isDesperate || shared.every(canFollow))) return false
      put(record, field, chosen[target.key])
      for (const name of shared.filter(canFollow)) put(record, name, own(record, name) ?? own(chosen, name) ?? null)
    }
    return true
  }

  /** The record, with what follows from the references that it has already. */
  #settled(given: Fields): Fields {
    const record = { ...given }
    for (const { relation, targets, shared } of this.#choices) {
      const named = relation.many ? undefined : targets?.get(own(given, relation.field))
      for (const name of shared)
        if (own(record, name) === undefined && own(named, name) != null) put(record, name, named?.[name])
    }
    return record
  }

  link(given: Fields, at: number): void {
    const { model, seed } = this.#generation
    const random = seeded(`${seed} ${model.name} references ${at}`)
    const settled = this.#settled(given)
    const open = this.#choices.filter(({ relation }) => own(settled, relation.field) === undefined)
    const owing = open.filter((choice) => (this.#owed.get(choice) as number) > 0)
    const isOpen = (name: string): boolean => open.some(({ relation }) => relation.field === name)
    // A reference that is pinned is chosen first, so that the others agree with it.
    const inOrder = [...new Set([...owing.slice(0, 1).filter((one) => turnOf(one) < 0), ...open])]
    for (let tries = 0; ; tries++) {
      const record = { ...settled }
      const attempt = {
        record,
        random,
        at,
        tries,
        pinned: owing.slice(0, tries ? Number(tries < PINNED_TRIES) : undefined),
      }
      const isChosen = inOrder.every(
        (one) => own(record, one.relation.field) !== undefined || this.#choose(one, attempt),
      )
      const taken = takenKeys(model, this.linked, record).filter((key) => key.some(isOpen))
      // A key with other fields is made unique by those.
      if (isChosen && !taken.some((key) => tries < RANDOM_TRIES || key.every((name) => model.relation(name)))) {
        this.#add(record)
        return
      }
      if (tries >= RANDOM_TRIES) this.#combination++
      if (tries > RANDOM_TRIES + MOST_COMBINATIONS) throw runOut(model, taken[0] ?? [])
    }
  }

  #add(record: Fields): void {
    for (const [choice, owed] of this.#owed) {
      const { relation, targets = this.linked } = choice
      const first = targets.rows[0]?.record[relation.target.key]
      if (owed && listOf(own(record, relation.field)).includes(first)) this.#owed.set(choice, owed - 1)
    }
    this.linked.set(record, 'first')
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
