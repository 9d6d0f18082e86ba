/** Checks that the stores which agreements, references and derived fields name exist, and fit together. */
import type { AgreementModel } from '../contract/model.ts'
import type { DerivedDefinition, StoreDefinition, StoreRef } from '../records/definition.ts'
import { type Derived, type Model, referencesOf } from '../records/model/model.ts'
import type { Models } from '../records/model/models.ts'
import { resolvePath } from '../records/model/path.ts'
import { parseSort } from '../records/table/order.ts'
import { type FieldPath, type Fields, listOf } from '../values/json.ts'
import { below, type Report } from '../values/report.ts'
import { suggest } from '../values/suggest.ts'

function reportUnknown(name: StoreRef, at: FieldPath, models: Models, report: Report): void {
  if (models.get(name)) return
  const known = [...models.byName.keys()]
  report(at, `There is no store "${name}".`, known.length ? suggest(name, known) : `Add store: { name: ${name} }`)
}

/** `report` takes paths within the top-level entry, and `at` is the agreement's. */
export function checkStoreNames(
  { action = [], auth }: Pick<AgreementModel, 'action' | 'auth'>,
  models: Models,
  report: Report,
  at: FieldPath,
): void {
  if (auth) reportUnknown(auth.store, [...auth.at, 'store'], models, report)
  for (const step of action) reportUnknown(step.store, [...at, ...step.at, step.verb], models, report)
}

function checkSource(model: Model, definition: DerivedDefinition, models: Models, report: Report): void {
  const { kind, by } = definition
  const { store, source, relations } = model.sourcesOf(definition)
  const all = model.sourcesOf({ ...definition, by: undefined }).relations.map(({ field }) => field)
  if (!source) reportUnknown(store, [kind], models, report)
  else if (!all.length) {
    const remedy = `Give it a field such as { $is: ref, to: ${model.name} }.`
    report([kind], `The store "${store}" has no reference to "${model.name}".`, remedy)
  } else if (!relations.length)
    report(['by'], `"${by}" is no reference of "${store}" to "${model.name}".`, suggest(by, all))
  else if (relations.length > 1) {
    const message = `The store "${store}" refers to "${model.name}" in ${all.join(' and ')}.`
    report([kind], message, `Say which one is meant, as in by: ${all[0]}.`)
  }
}

/** The derived fields that must be worked out for this one. */
function needsOf(model: Model, { relation, path, times, where, sort }: Derived): [Model, Derived][] {
  const names = [
    path,
    times,
    ...listOf<Fields>(where).flatMap(Object.keys),
    ...parseSort(sort).map(({ field }) => field),
  ]
  const segments = names.flatMap((name) => (name ? resolvePath(relation?.source ?? model, name).segments : []))
  return segments.flatMap(({ model, derived }): [Model, Derived][] => (derived ? [[model, derived]] : []))
}

/** The names on a way from a derived field back to itself. */
function circleOf(start: Model, first: Derived): string[] | undefined {
  const ways = new Map([[first, { model: start, names: [`${start.name}.${first.name}`] }]])
  for (const [derived, { model, names }] of ways) {
    for (const [owner, next] of needsOf(model, derived)) {
      const longer = [...names, `${owner.name}.${next.name}`]
      if (next === first) return longer
      if (!ways.has(next)) ways.set(next, { model: owner, names: longer })
    }
  }
  return undefined
}

/** `report` takes paths within the store. */
export function checkStore(definition: StoreDefinition, models: Models, report: Report): void {
  for (const { field, to } of referencesOf(definition)) reportUnknown(to, ['fields', field, 'to'], models, report)
  const model = models.get(definition)
  if (model?.definition !== definition) return
  for (const [name, written] of Object.entries(definition.derived)) {
    if (written.kind !== 'field') checkSource(model, written, models, below(report, 'derived', name))
    const derived = model.derived.get(name)
    const circle = derived && circleOf(model, derived)
    const remedy = 'Make one of these a stored field, or have it read one.'
    if (circle) report(['derived', name], `The derived fields go in a circle: ${circle.join(' needs ')}.`, remedy)
  }
}
