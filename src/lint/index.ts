/** Finds what is worth mending in loaded contracts, though they work. It is slower than a load. */

import { setImmediate as nextTurn } from 'node:timers/promises'
import { linked } from '../catalogue/bindings.ts'
import { identify } from '../contract/entries.ts'
import type { Fault } from '../contract/fault.ts'
import { withSchemaStores } from '../contract/graphql-stores.ts'
import { usesStore } from '../contract/model.ts'
import { Refusal } from '../files/origins.ts'
import { sumUpNotes } from '../import/report.ts'
import { distinct, type Inspection, reporter, reportOn, writtenOf } from '../load/inspect.ts'
import type { Loaded } from '../load/loader.ts'
import { Models } from '../records/model/models.ts'
import { loadBudget, withSharedBudget } from '../values/budget.ts'
import { lintAction } from './actions.ts'
import { lintAnswers } from './answers.ts'
import { lintKeys } from './keys.ts'
import { lintLongIntegers } from './long-integers.ts'
import { lintPlaceholders } from './placeholders.ts'
import { lintRivals } from './rivals.ts'
import { storeLinter } from './stores.ts'

const TURN_MS = 10

/** An inspection lasts as long as its files are unchanged, so an edit lints only its own entries again. */
const findings = new WeakMap<Inspection, Fault[]>()

/** What lint finds in one entry by itself. */
function findingsIn(inspection: Inspection, { root, descriptions }: Loaded): Fault[] {
  const known = findings.get(inspection)
  if (known) return known
  const { entry, errors, agreements } = inspection
  const found: Fault[] = []
  const [warn, fail] = [reporter(entry, root, found, 'warning'), reporter(entry, root, found, 'error')]
  lintKeys(entry, warn)
  if (!errors.length) lintLongIntegers(entry, warn)
  for (const agreement of errors.length ? [] : agreements) {
    if (!usesStore(agreement)) lintPlaceholders(agreement, reportOn(agreement, warn))
    // A description may have a schema that no value fits, and it is often someone else's to mend.
    const isDescribed = descriptions.some(({ operations }) => operations.has(writtenOf(entry, agreement)))
    lintAnswers(agreement, reportOn(agreement, warn), reportOn(agreement, isDescribed ? warn : fail))
  }
  findings.set(inspection, found)
  return found
}

/** Does the slow part of `lint` ahead of it, in short turns between which a server goes on answering. */
export async function prepareLint(loaded: Loaded, signal: AbortSignal): Promise<void> {
  const budget = loadBudget()
  let turnEnds = performance.now() + TURN_MS
  for (const inspection of loaded.inspections) {
    if (performance.now() > turnEnds) {
      await nextTurn()
      turnEnds = performance.now() + TURN_MS
    }
    if (signal.aborted) return
    withSharedBudget(budget, () => findingsIn(inspection, loaded))
  }
}

/** Warnings, and as errors the answers that would fail or break their own schema. */
export function lint(loaded: Loaded, options: { preferQuery?: boolean } = {}): Fault[] {
  const { root, inspections, descriptions } = loaded
  const found = withSharedBudget(loadBudget(), () => inspections.flatMap((one) => findingsIn(one, loaded)))
  const sound = inspections.filter(({ errors }) => !errors.length)
  const models = new Models(
    withSchemaStores({
      agreements: inspections.flatMap(({ agreements }) => agreements),
      stores: inspections.flatMap(({ stores }) => stores),
    }).stores,
  )
  const lintStore = storeLinter(models)
  for (const { entry, stores, agreements } of sound) {
    const [fail, warn] = [reporter(entry, root, found, 'error'), reporter(entry, root, found, 'warning')]
    for (const store of stores) lintStore(store, fail, warn)
    for (const one of agreements.filter(usesStore))
      lintAction(linked(one, models), reportOn(one, fail), reportOn(one, warn))
  }
  const owners = sound.flatMap(({ entry, agreements }) => agreements.map(() => entry))
  // With the ids that the mock gives them, as in "GET /a #2".
  const agreements = identify(sound.flatMap((one) => one.agreements))
  const entries = new Map(agreements.map((agreement, at) => [agreement, owners[at] as object]))
  lintRivals(agreements, options, (one) => reportOn(one, reporter(entries.get(one) as object, root, found, 'warning')))
  const ofDescriptions = descriptions
    .flatMap(({ notes }) => notes)
    .filter(({ severity }) => severity === 'warning')
    .map(({ origin, message, remedy = '' }) => new Refusal(origin, message, remedy).fault(root, 'warning'))
  return [...ofDescriptions, ...distinct(found)]
}

/** A few lines on what OpenAPI descriptions say and their agreements do not. */
export function leftOutOf({ descriptions, root }: Loaded): string[] {
  return descriptions.flatMap(({ notes }) =>
    sumUpNotes(
      notes.filter(({ severity }) => !severity),
      root,
    ),
  )
}
