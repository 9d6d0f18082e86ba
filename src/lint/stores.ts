/** Finds mistakes in a store: fields that it does not have, and written records that do not fit it. */

import { REQUEST_PARTS } from '../contract/action.ts'
import type { DeclaredStore } from '../contract/model.ts'
import { FirstRecords } from '../records/generate/first-records.ts'
import type { Model } from '../records/model/model.ts'
import type { Models } from '../records/model/models.ts'
import { allPlaceholders, rootOf } from '../records/query/inputs.ts'
import { showDifference } from '../values/difference.ts'
import { listOf, own, show } from '../values/json.ts'
import { below, type Report } from '../values/report.ts'
import { suggest } from '../values/suggest.ts'
import { conditionNames, itemsAt, lintFields, sortNames } from './field-names.ts'
import { choiceFinding } from './store-values.ts'

/** What a placeholder in a store may start with. */
const ROOTS = ['user', ...REQUEST_PARTS]

function lintDerived(model: Model, fail: Report): void {
  for (const { name, kind, relation, path, times, where, sort, only, omit } of model.derived.values()) {
    const names = [
      ...itemsAt(path, kind),
      ...itemsAt(times, 'times'),
      ...conditionNames(where, 'where'),
      ...sortNames(sort, 'sort'),
      ...itemsAt(only, 'only'),
      ...itemsAt(omit, 'omit'),
    ]
    lintFields(relation?.source ?? model, names, below(fail, 'derived', name))
  }
}

function lintPlaceholders({ defaults, derived }: DeclaredStore, fail: Report): void {
  for (const { text, operation, names, path } of allPlaceholders({ defaults, derived })) {
    const root = rootOf(names[0] as string)
    if (!ROOTS.includes(root) && !/^(random|unixtime)/.test(operation))
      fail(path, `Nothing fills the placeholder ${text}.`, suggest(root, ROOTS))
  }
}

function lintRecords(model: Model, first: FirstRecords, fail: Report, warn: Report): void {
  for (const [at, record] of listOf(model.definition.records).entries()) {
    for (const [name, value] of Object.entries(record)) {
      const [difference] = value === null || typeof value === 'object' ? [] : model.checkField(name, value, [])
      const unfit: [string, string] = [
        `The record does not fit its store. ${difference && showDifference(difference)}.`,
        'Change the value or the field.',
      ]
      if (difference) warn(['records', at, name], ...(choiceFinding(model, name, value) ?? unfit))
    }
    for (const { field, target } of model.relations) {
      for (const id of listOf(own(record, field)).filter((one) => !first.hasId(target, one))) {
        const remedy = `Name one of the first records of "${target.name}", or add that record to it.`
        fail(['records', at, field], `The store "${target.name}" has no record with the id ${show(id)}.`, remedy)
      }
    }
  }
}

function lintStore(model: Model, fail: Report): void {
  const { hidden, unique, defaults } = model.definition
  const inDefaults = Object.keys(defaults).flatMap((name) => itemsAt(name, 'defaults', name))
  lintFields(model, [...itemsAt(hidden, 'hidden'), ...itemsAt(unique.flat(), 'unique'), ...inDefaults], fail)
  for (const { field, target, only } of model.relations)
    lintFields(target, itemsAt(only, 'fields', field, 'only'), fail)
  lintDerived(model, fail)
  const written = model.definition.records?.length ?? 0
  for (const key of unique) {
    const targets = key.map(
      (name) =>
        model.relations.find(
          ({ field }) => field === name && model.fields.get(name)?.required && !model.fields.get(name)?.nullable,
        )?.target.definition,
    )
    const most = targets.reduce(
      (all, one) => all * (one ? Math.max(one.count, one.records?.length ?? 0) || Infinity : Infinity),
      1,
    )
    if (model.definition.count > Math.max(most, written))
      fail(['count'], `There are only ${most} different values for the unique ${key.join(' and ')}.`, 'Lower "count".')
  }
}

/** Gives the lint of one store. Its reports take paths within the top-level entry. */
export function storeLinter(models: Models): (store: DeclaredStore, fail: Report, warn: Report) => void {
  const first = new FirstRecords(models, 0, new Map())
  return (store, failInEntry, warnInEntry) => {
    const [fail, warn] = [below(failInEntry, ...store.at), below(warnInEntry, ...store.at)]
    const model = models.get(store)
    if (model?.definition !== store) return
    lintStore(model, fail)
    lintPlaceholders(store, fail)
    lintRecords(model, first, fail, warn)
  }
}
