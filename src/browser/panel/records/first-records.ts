/** The page's part of "Save as first records": which stores to save, so that the app shows the same afterwards. */
import type { DevActions, KeptStore, SaveResult } from '../../../../devtools-panel/dev-actions.ts'
import type { PlannedStore } from '../../../../devtools-panel/records/host.ts'
import type { Session } from '../../../mock/session.ts'
import { FirstRecords } from '../../../records/generate/first-records.ts'
import type { Model } from '../../../records/model/model.ts'
import type { Stores } from '../../../records/stores.ts'
import { hasWrites, type TableChanges } from '../../../records/table/changes.ts'
import { canonical, type Fields, isText, listOf, own, walk } from '../../../values/json.ts'
import { forgetUndos } from './undo.ts'

/** More would make a contract that nobody can read. */
const MOST_RECORDS = 5000

const recordsIn = (stores: Stores, model: Model): Fields[] => stores.table(model).rows.map(({ record }) => record)

const sizeOf = (stores: Stores, models: Iterable<Model>): number =>
  [...models].reduce((sum, model) => sum + stores.table(model).size, 0)

const refersNowhere = (stores: Stores, record: Fields, field: string, target: Model): boolean =>
  listOf(own(record, field)).some((id) => !stores.table(target).row(id))

/** Also those of a `ref` inside an object, which is no relation. */
function targetsOf({ models }: Stores, model: Model): Model[] {
  const targets = model.relations.map(({ target }) => target)
  walk(model.definition.fields, (value) => {
    if (own(value, '$is') === 'ref') targets.push(...listOf(models.get(String(own(value, 'to')))))
  })
  return targets
}

/** Whether a written reference to this store could lead to something else elsewhere: its records were changed here, or the seed chooses their ids. */
function isUnsteady(stores: Stores, model: Model): boolean {
  const written = new Set(listOf(model.definition.records).map((record) => record[model.key]))
  const ids = recordsIn(stores, model).map((record) => record[model.key])
  return (
    listOf(stores.changesOf(model.name)).some(hasWrites) ||
    ids.some((id) => isText(id) && !/^\d+$/.test(id) && !written.has(id))
  )
}

/** The stores whose generated references would be chosen anew, once these have other first records. */
function disturbedBy(stores: Stores, saved: Model[], present: FirstRecords): Model[] {
  const { models, seed } = stores
  const reached = new Set(saved)
  const all = [...models.byName.values()].map((model) => ({ model, targets: targetsOf(stores, model) }))
  for (const target of reached) for (const { model, targets } of all) if (targets.includes(target)) reached.add(model)
  const after = new FirstRecords(models, seed, new Map(saved.map((model) => [model.name, recordsIn(stores, model)])))
  const textOf = (first: FirstRecords, model: Model): string =>
    canonical(first.tableOf(model, {}).rows.map(({ record }) => record))
  return [...reached].filter((model) => !saved.includes(model) && textOf(present, model) !== textOf(after, model))
}

/** Whether a record that the contract wrote for this store refers to one that the saved stores no longer have. */
function isOrphaned(stores: Stores, { relations, definition }: Model, saved: Model[]): boolean {
  return relations.some(
    ({ field, target }) =>
      saved.includes(target) &&
      listOf(definition.records).some((record) => refersNowhere(stores, record, field, target)),
  )
}

export function planSave(stores: Stores, name: string): PlannedStore[] {
  const reasons = new Map<Model, string | undefined>([[stores.model(name), undefined]])
  const present = new FirstRecords(stores.models, stores.seed, new Map())
  const isTooMany = (): boolean => sizeOf(stores, reasons.keys()) > MOST_RECORDS
  for (let planned = 0; planned < reasons.size && !isTooMany(); ) {
    for (const model of reasons.keys())
      for (const target of targetsOf(stores, model))
        if (!reasons.has(target) && isUnsteady(stores, target)) reasons.set(target, `${model.name} refer to them`)
    planned = reasons.size
    for (const model of stores.models.byName.values())
      if (!reasons.has(model) && isOrphaned(stores, model, [...reasons.keys()]))
        reasons.set(model, 'their first records refer to removed ones')
    for (const model of disturbedBy(stores, [...reasons.keys()], present))
      reasons.set(model, 'they would be generated with other references')
  }
  return [...reasons].map(([model, reason]) => ({ name: model.name, size: stores.table(model).size, reason }))
}

function kept(stores: Stores, model: Model): KeptStore {
  const { name } = model
  const entered = listOf(stores.changesOf(name)?.written).flatMap(({ record, origin, changed }) =>
    origin === 'generated' ? [] : [[record[model.key], changed ?? Object.keys(record)]],
  )
  return { name, records: recordsIn(stores, model), entered: Object.fromEntries(entered) }
}

/** `entente check` takes a written reference that leads nowhere for an error. */
function requireReferred(stores: Stores, model: Model): void {
  for (const { field, target } of model.relations) {
    const lost = recordsIn(stores, model).filter((record) => refersNowhere(stores, record, field, target))
    const ids = lost.slice(0, 10).map((record) => record[model.key])
    if (lost.length)
      throw new Error(
        `The ${field} of ${model.name} ${ids.join(', ')} names no record of ${target.name}. Change or remove those records first.`,
      )
  }
}

function toSave(stores: Stores, name: string): KeptStore[] {
  const models = planSave(stores, name).map((one) => stores.model(one.name))
  if (sizeOf(stores, models) > MOST_RECORDS)
    throw new Error(`At most ${MOST_RECORDS.toLocaleString('en')} records can be written. Lower a count first.`)
  for (const model of models) requireReferred(stores, model)
  return models.map((model) => kept(stores, model))
}

/** What the contracts still lack of a store that was saved: the credentials that were entered, and which ids are gone. */
function unsaved(stores: Stores, { name, entered }: KeptStore, redacted: string[] = []): TableChanges | undefined {
  const [changes, { key }] = [stores.changesOf(name), stores.model(name)]
  const written = listOf(changes?.written).flatMap(({ record }) => {
    const changed = redacted.filter((field) => entered[String(record[key])]?.includes(field))
    return changed.length ? { record, origin: 'first' as const, changed } : []
  })
  const hasAny = changes && (written.length > 0 || changes.lastRemoved.length > 0)
  return hasAny ? { ...changes, cleared: false, written, removed: [] } : undefined
}

export async function saveAsFirst(session: Session, dev: DevActions, name: string): Promise<SaveResult> {
  const { stores } = session
  const sent = await session.guardStores(() => toSave(stores, name))
  const result = await dev.saveRecords(sent)
  if (result.paste) return result
  // What has been written meanwhile is not in the contracts, so such a store keeps its changes.
  const isSaved = (one: KeptStore): boolean =>
    canonical(recordsIn(stores, stores.model(one.name))) === canonical(one.records)
  await session.guardStores(() => {
    for (const one of sent.filter(isSaved)) stores.rewrite(one.name, unsaved(stores, one, result.redacted?.[one.name]))
  })
  forgetUndos()
  return result
}
