/**
 * Removes and resets so that it can be undone. The app reloads after each, so what is needed is kept in the tab's
 * storage. An undo keeps whatever has been written since, by the app or by another tab.
 */
import type { Session } from '../../../mock/session.ts'
import type { Model } from '../../../records/model/model.ts'
import type { Stores } from '../../../records/stores.ts'
import { hasWrites, type TableChanges, withoutWrites } from '../../../records/table/changes.ts'
import { planRemoval, requireUnique } from '../../../records/writes.ts'
import { readable, VERSION } from '../../../runtime/page/migrations.ts'
import { append } from '../../../values/groups.ts'
import { listOf, own } from '../../../values/json.ts'
import { readFromTab, writeToTab } from '../../saved/storage.ts'
import { nameOf } from './names.ts'

const KEY = 'entente:records-undo'
const MOST_STEPS = 20

/** What one store lost in a removal. */
interface Loss {
  store: string
  ids: string[]
  /** The lost records that a person had made or changed. The others are first records. */
  written: TableChanges['written']
  /** The ids of all the records that had been written to, in their order. */
  order: string[]
  fields: string[]
}

/** An id that a removal took out of another record's list. */
interface Unlinked {
  store: string
  id: string
  field: string
  list: unknown[]
  item: string
}

interface Reset {
  store: string
  changes: TableChanges
}

interface Step {
  sentence: string
  losses?: Loss[]
  unlinked?: Unlinked[]
  resets?: Reset[]
}

const steps = (): Step[] => listOf(readable(readFromTab(KEY)).steps as Step[])

/** False when the steps are more than the storage takes. */
function keep(kept: Step[]): boolean {
  // If the storage refuses the new steps, a reload must not bring back the old ones.
  writeToTab(KEY, undefined)
  return !kept.length || writeToTab(KEY, { version: VERSION, steps: kept.slice(-MOST_STEPS) })
}

/** Keeps the step of a reset that is still to be made. Throws unless that can be undone, or the person does not mind. */
function keepBefore(step: Step): void {
  const earlier = steps()
  if (keep([...earlier, step]) || confirm('These are too many records to bring back with Undo. Reset them for good?'))
    return
  keep(earlier)
  throw new Error('Nothing was reset.')
}

export const undoable = (): string | undefined => steps().at(-1)?.sentence

export const forgetUndos = (): void => void keep([])

/** Throws `Restricted`. */
export function remove(stores: Stores, model: Model, id: string): void {
  const record = stores.table(model).get(id)
  if (!record) return
  const plan = planRemoval(stores.models, model, [record], stores.table)
  const gone = new Map<Model, string[]>()
  for (const [one, owner] of plan.removed) append(gone, owner, String(one[owner.key]))
  const losses = [...gone].map(([{ name, key, fields }, ids]): Loss => {
    const [all, lost] = [listOf(stores.changesOf(name)?.written), new Set(ids)]
    const written = all.filter((one) => lost.has(String(one.record[key])))
    const order = written.length ? all.map((one) => String(one.record[key])) : []
    return { store: name, ids, written, order, fields: [...fields.keys()] }
  })
  const unlinked = plan.unlinked.map(({ relation: { source, field }, record: holder, id: item }) => {
    return { store: source.name, id: String(holder[source.key]), field, list: listOf(holder[field]), item }
  })
  stores.remove(model, [record])
  const [name, others] = [nameOf(model, record), plan.removed.size - 1]
  const along = others ? `, and ${others.toLocaleString('en')} more that belonged to it` : ''
  const sentence = `Removed ${model.name} ${id}${name ? ` (${name.slice(0, 60)})` : ''}${along}.`
  keep([...steps(), { sentence, losses, unlinked }])
}

/** Other stores and the app's token may still name the records that go, so their ids are not given again. */
export function reset(stores: Stores, store: string): void {
  const changes = stores.changesOf(store)
  if (!changes) return
  keepBefore({ sentence: `Reset ${store} to its first records.`, resets: [{ store, changes }] })
  const { key } = stores.model(store)
  const made = changes.written.filter(({ origin }) => origin === 'created').map(({ record }) => record)
  const gone = [...changes.lastRemoved.filter((record) => !changes.removed.includes(String(record[key]))), ...made]
  stores.rewrite(
    store,
    withoutWrites(
      changes,
      gone.map((record) => ({ [key]: record[key] })),
    ),
  )
}

/** The reset of the whole mock, of which the records can be brought back. */
export function resetAll(session: Session): void {
  const { stores } = session
  const resets = stores
    .names()
    .flatMap((store) => listOf(stores.changesOf(store)).map((changes) => ({ store, changes })))
  const changed = resets.filter(({ changes }) => hasWrites(changes)).map(({ store }) => store)
  const step = { sentence: `Reset has cleared the changed records of ${changed.join(', ')}.`, resets }
  if (changed.length) keepBefore(step)
  session.reset()
  if (changed.length) keep([step])
}

/** The store's changes without the loss. A record whose id is in use again stays as it is now. */
function withoutLoss(stores: Stores, { store, ids, written, order, fields }: Loss): TableChanges | undefined {
  const [table, now] = [stores.table(store), stores.changesOf(store)]
  if (!now && !written.length) return undefined
  const back = new Set(ids.filter((id) => !table.row(id)))
  const places = new Map(order.map((id, at) => [id, at]))
  const placeOf = ({ record }: Loss['written'][number]): number => places.get(table.idOf(record)) ?? order.length
  const returning = written.filter(({ record }) => back.has(table.idOf(record)))
  return {
    ...now,
    next: table.next,
    fields: now?.fields.filter((name) => fields.includes(name)) ?? fields,
    written: [...listOf(now?.written), ...returning].sort((a, b) => placeOf(a) - placeOf(b)),
    removed: listOf(now?.removed).filter((id) => !back.has(id)),
    lastRemoved: listOf(now?.lastRemoved).filter((record) => !back.has(table.idOf(record))),
  }
}

function relink(stores: Stores, { store, id, field, list, item }: Unlinked): void {
  const record = stores.table(store).get(id)
  const now = listOf(own(record, field))
  if (!record || now.some((one) => String(one) === item)) return
  const at = list.findIndex((one) => String(one) === item)
  const model = stores.model(store)
  stores.replace(model, { ...record, [field]: now.toSpliced(at, 0, list[at]) })
}

/** The changes from before the reset, with the later ones on top. A later record whose id is taken gets a new one. */
function beforeReset(stores: Stores, name: string, changes: TableChanges): TableChanges | undefined {
  const [since, trial, model] = [stores.changesOf(name), stores.trial(), stores.model(name)]
  const { key } = model
  if (!since) return changes
  trial.restore(name, { ...changes, next: Math.max(changes.next, since.next) })
  const isTaken = ({ record, origin }: Loss['written'][number]): boolean =>
    origin === 'created' && !!trial.table(name).row(record[key])
  // Under a new id, it would leave what refers to it to the record that comes back.
  if (stores.models.referrersOf(model).length && since.written.some(isTaken))
    throw new Error(`It cannot be undone, since new records of ${name} have got the same ids.`)
  for (const id of since.removed) trial.replay({ name, id })
  for (const { record, origin, changed } of since.written) {
    const id = String(record[key])
    if (origin !== 'generated' || !trial.table(name).row(id))
      trial.replay({ name, id, record, origin, changed, added: true })
  }
  return trial.changesOf(name)
}

/** Throws `Taken` when a record that would come back has a unique value that another has got since. */
function requireStillUnique(stores: Stores, name: string, changes: TableChanges | undefined): void {
  const model = stores.model(name)
  if (!model.definition.unique.length) return
  const trial = stores.trial()
  trial.restore(name, changes)
  for (const { record } of listOf(stores.changesOf(name)?.written)) {
    const table = trial.table(model)
    const there = table.get(record[model.key])
    if (there) requireUnique(model, table, there)
  }
}

export function undo(stores: Stores): void {
  const all = steps()
  const { losses = [], unlinked = [], resets = [] } = all.pop() ?? {}
  const restored = losses.map((loss) => [loss.store, withoutLoss(stores, loss)] as const)
  for (const { store, changes } of resets) restored.push([store, beforeReset(stores, store, changes)])
  for (const [name, changes] of restored) requireStillUnique(stores, name, changes)
  for (const [name, changes] of restored) stores.rewrite(name, changes)
  for (const one of unlinked.toReversed()) relink(stores, one)
  keep(all)
}
