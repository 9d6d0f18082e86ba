/** Runs the steps of an action as one transaction, and gives what they bind to placeholders. */
import { allowRecord, withBudget } from '../../values/budget.ts'
import { asText, type Fields, isFields, listOf, own } from '../../values/json.ts'
import { Failure } from '../failure.ts'
import type { Model } from '../model/model.ts'
import { type View, viewOf } from '../model/view.ts'
import { readConditions } from '../query/conditions.ts'
import { embeddable } from '../query/filter.ts'
import { given, type Inputs, isBlank } from '../query/inputs.ts'
import { show, showLazily, showWhole } from '../query/show.ts'
import type { Stores } from '../stores.ts'
import { Restricted } from '../writes.ts'
import type { Context, Result } from './context.ts'
import { generate, ownerOf } from './generate.ts'
import { list } from './list.ts'
import { isPlural, type Step, whereOf } from './step.ts'
import { create, update } from './write.ts'

const MOST_GENERATED = 100

export interface Run extends Pick<Context, 'format' | 'vary'> {
  /** The steps add to its scope's values. */
  inputs: Inputs
  /** Records that are bound before the first step, such as the user, by name. */
  known?: Record<string, { model: Model; record: Fields }>
  /** The answer picks the fields that it needs, so the others need not be worked out. */
  lazily?: boolean
}

export interface Ran {
  bound: Fields
  /** The steps that did something, each with its records as they are stored. */
  results: (Result & { step: Step })[]
  /** The keys of a `filter` that a list did nothing with. */
  ignored: string[]
}

/** The message names no value but an id, since one may be a password. */
function missing(step: Step, model: Model, { query }: Context): Failure {
  const where = listOf(whereOf(step, model.key))[0] ?? {}
  const id = given(own(where, model.key), query.inputs.scope)
  const names = Object.keys(where)
  // A sign-in form shows this to its user.
  if (names.some((name) => /password/i.test(name)))
    return new Failure('missing', `The ${names.join(' or the ')} is wrong`)
  const what = id === undefined ? `that ${names.join(' and ')}` : `the id ${asText(id)}`
  return new Failure('missing', `${model.name} has no record with ${what}`)
}

function requireAllowed(step: Step, model: Model, records: Fields[], { query }: Context): void {
  if (step.allow && !records.every(query.tester(model, readConditions(step.allow, query.inputs, 'one'))))
    throw new Failure('forbidden', `This user may not ${step.verb} that record of ${model.name}`)
}

function viewFor({ only, omit, embed }: Step, model: Model, { stores, query }: Context): View {
  const names = [given(embed, query.inputs.scope) ?? []].flat(2).flatMap((text) => asText(text).split(','))
  const include = names.length ? [...embeddable(stores.models, model)].filter(([name]) => names.includes(name)) : []
  return viewOf(model, { only, omit, include: new Map(include) })
}

/** A record that the app has created has no children yet, and a first record has those that the store starts with. */
function hasItsChildren(parent: Result | undefined, { definition, relations }: Model, { query }: Context): boolean {
  const origin = parent && query.table(parent.model).row(own(parent.records[0], parent.model.key))?.origin
  const wereDealt = definition.count > 0 && relations.some(({ target }) => target === parent?.model)
  return origin === 'created' || (origin === 'first' && wereDealt)
}

function runStep(step: Step, context: Context, parent?: Result): Result {
  const { stores, query } = context
  const model = stores.model(step.store)
  const view = viewFor(step, model, context)
  const where = whereOf(step, model.key)
  if (step.verb === 'list') {
    const count = Math.min(Number(given(step.generate, query.inputs.scope) ?? 0), MOST_GENERATED)
    if (count && !hasItsChildren(parent, model, context))
      generate(model, ownerOf(where, query.inputs), undefined, count, context)
    return list(step, view, context)
  }
  if (step.verb === 'create') {
    const records = [create(step, model, context)]
    requireAllowed(step, model, records, context)
    return { model, view, records }
  }
  if (step.generate && !step.all) generate(model, where, step.set, 1, context)
  const rows = query.select(model, readConditions(where, query.inputs, step.all ? 'all' : 'one'))
  const found = (step.all ? rows : rows.slice(0, 1)).map(({ record }) => record)
  if (!step.all && !found.length) throw missing(step, model, context)
  requireAllowed(step, model, found, context)
  try {
    if (step.verb === 'remove') stores.remove(model, found)
  } catch (error) {
    throw error instanceof Restricted ? new Failure('conflict', error.message) : error
  }
  const records = step.verb === 'update' ? found.map((record) => update(step, model, record, context)) : found
  return { model, view, records, paging: step.all ? { total: records.length } : undefined }
}

function isWanted(step: Step, { scope }: Inputs): boolean {
  if (step.if === undefined) return true
  const value = given(step.if, scope) ?? undefined
  return !isBlank(value) && value !== false && value !== 'false'
}

/** What a name is bound to. A step that did nothing binds null, or no records. */
type Binding = { result?: Result; isPlural: boolean }

/** Each record as it is now. One that has been removed is shown as it was. */
function valuesOf(bindings: Map<string, Binding>, { query }: Context, present: (name: string) => typeof show): Fields {
  const shown = new Map<Binding, unknown>()
  const shownAs = ({ result, isPlural }: Binding, name: string): unknown => {
    if (!result) return isPlural ? [] : null
    const { model, view, records, values } = result
    const all = records.map((record) => {
      allowRecord()
      return present(name)(query, view, query.table(model).get(record[model.key]) ?? record)
    })
    return values ?? (isPlural ? all : all[0])
  }
  for (const [name, binding] of bindings) if (!shown.has(binding)) shown.set(binding, shownAs(binding, name))
  return Object.fromEntries([...bindings].map(([name, binding]) => [name, shown.get(binding)]))
}

/** Each step with the steps before it that only find its parents. */
function groupsOf(steps: readonly Step[]): Step[][] {
  const ends = steps.flatMap(({ isParent }, at) => (isParent ? [] : at + 1))
  return ends.map((end, at) => steps.slice(ends[at - 1] ?? 0, end))
}

/** Throws a `Failure`, and every store is then as it was. */
export function runSteps(
  steps: readonly Step[],
  stores: Stores,
  { inputs, known = {}, lazily, format, vary }: Run,
): Ran {
  const context: Context = { stores, query: stores.query(inputs), format, ignored: [] }
  const bindings = new Map<string, Binding>()
  for (const [name, { model, record }] of Object.entries(known))
    bindings.set(name, { result: { model, view: viewOf(model), records: [record] }, isPlural: false })
  const results: Ran['results'] = []
  let paging: Fields | undefined

  const runGroup = (group: Step[]): void => {
    let parent: Result | undefined
    for (const step of group) {
      Object.assign(
        inputs.scope.values,
        paging,
        valuesOf(bindings, context, () => showWhole),
      )
      if (step === group[0] && !isWanted(group.at(-1) as Step, inputs)) return
      const result = runStep(step, step === steps.at(-1) ? { ...context, vary } : context, parent)
      const binding = { result, isPlural: isPlural(step) }
      parent = result
      if (step.as) bindings.set(step.as, binding)
      if (step.isParent) continue
      bindings.set(binding.isPlural ? 'records' : 'record', binding)
      results.push({ ...result, step })
      paging = result.paging ?? paging
    }
  }
  const work = (): Ran => {
    for (const group of groupsOf(steps)) {
      const last = group.at(-1) as Step
      for (const name of [...group.flatMap(({ as }) => as ?? []), isPlural(last) ? 'records' : 'record'])
        if (!bindings.has(name)) bindings.set(name, { isPlural: name !== 'parent' && isPlural(last) })
      try {
        stores.transaction(() => runGroup(group))
      } catch (error) {
        const isExcused = error instanceof Failure && (error.name === 'missing' || error.name === 'conflict')
        if (!isExcused || !last.optional) throw error
      }
    }
    const present = (name: string): typeof show =>
      lazily || name === 'parent' || isFields(own(known, name)) ? showLazily : show
    return { bound: { ...paging, ...valuesOf(bindings, context, present) }, results, ignored: context.ignored }
  }
  return withBudget(() => stores.transaction(work))
}
