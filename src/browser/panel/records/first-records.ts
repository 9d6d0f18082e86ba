/** The page's part of "Save as first records": which stores to save, so that the app shows the same afterwards. */
import type { DevActions, KeptStore, SaveResult } from '../../../../devtools-panel/dev-actions.ts'
import type { PlannedStore } from '../../../../devtools-panel/records/host.ts'
import type { Session } from '../../../mock/session.ts'
import { FirstRecords } from '../../../records/generate/first-records.ts'
import type { Model } from '../../../records/model/model.ts'
import type { Stores } from '../../../records/stores.ts'
import { canonical, type Fields, isText, listOf, own, walk } from '../../../values/json.ts'
import { forgetUndos } from './undo.ts'

/** More would make a contract that nobody can read. */
const MOST_RECORDS = 5000

const recordsIn = (stores: Stores, model: Model): Fields[] => stores.table(model).rows.map(({ record }) => record)

/** Also those of a `ref` inside an object, which is no relation. */
function targetsOf({ models }: Stores, model: Model): Model[] {
  const targets = model.relations.map(({ target }) => target)
  walk(model.definition.fields, (value) => {
    if (own(value, '$is') === 'ref') targets.push(...listOf(models.get(String(own(value, 'to')))))
  })
  return targets
}

/** Whether a written reference to this store could miss: its records were made here, or the seed chooses their ids. */
function isUnsteady(stores: Stores, model: Model): boolean {
  const written = new Set(listOf(model.definition.records).map((record) => record[model.key]))
  const ids = recordsIn(stores, model).map((record) => record[model.key])
  const isMade = listOf(stores.changesOf(model.name)?.written).some(({ changed }) => !changed)
  return isMade || ids.some((id) => isText(id) && !/^\d+$/.test(id) && !written.has(id))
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

export function planSave(stores: Stores, name: string): PlannedStore[] {
  const reasons = new Map<Model, string | undefined>([[stores.model(name), undefined]])
  const present = new FirstRecords(stores.models, stores.seed, new Map())
  for (let planned = 0; planned < reasons.size; ) {
    for (const model of reasons.keys())
      for (const target of targetsOf(stores, model))
        if (!reasons.has(target) && isUnsteady(stores, target)) reasons.set(target, `${model.name} refer to them`)
    planned = reasons.size
    for (const model of disturbedBy(stores, [...reasons.keys()], present))
      reasons.set(model, 'they would be generated with other references')
  }
  return [...reasons].map(([model, reason]) => ({ name: model.name, size: stores.table(model).size, reason }))
}

function kept(stores: Stores, name: string): KeptStore {
  const model = stores.model(name)
  const entered = listOf(stores.changesOf(name)?.written).flatMap(({ record, origin, changed }) =>
    origin === 'generated' ? [] : [[record[model.key], changed ?? Object.keys(record)]],
  )
  return { name, records: recordsIn(stores, model), entered: Object.fromEntries(entered) }
}

export async function saveAsFirst(session: Session, dev: DevActions, name: string): Promise<SaveResult> {
  const { stores } = session
  const sent = await session.guardStores(() => planSave(stores, name).map((one) => kept(stores, one.name)))
  if (sent.reduce((sum, { records }) => sum + records.length, 0) > MOST_RECORDS)
    throw new Error(`At most ${MOST_RECORDS.toLocaleString('en')} records can be written. Lower a count first.`)
  const result = await dev.saveRecords(sent)
  if (result.paste) return result
  // What has been written meanwhile is not in the contracts, so such a store keeps its changes.
  const isSaved = (one: KeptStore): boolean =>
    canonical(recordsIn(stores, stores.model(one.name))) === canonical(one.records)
  await session.guardStores(() => {
    for (const one of sent.filter(isSaved)) stores.resetStore(one.name)
  })
  forgetUndos()
  return result
}
