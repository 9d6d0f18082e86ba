/** The checks that need all the entries at once, because one entry may use the store of another. */
import { recordsOf, withSchemaStores } from '../contract/graphql-stores.ts'
import { type DeclaredStore, showPlace } from '../contract/model.ts'
import type { Contents } from '../contract/normalise.ts'
import { Models } from '../records/model/models.ts'
import { below, type Report } from '../values/report.ts'
import { linked } from './bindings.ts'
import { checkOverlays } from './check-overlay.ts'
import { checkStore, checkStoreNames } from './check-stores.ts'

/** What one top-level entry holds. `report` takes paths within that entry. */
export interface Part extends Contents {
  report: Report
}

export function checkTogether(parts: Part[], base?: Models): void {
  const all = {
    agreements: parts.flatMap(({ agreements }) => agreements),
    stores: parts.flatMap(({ stores }) => stores),
  }
  const models = new Models(withSchemaStores(all).stores, base)
  const declared = new Map<string, DeclaredStore>()
  const reported = new Set<unknown>()
  for (const { agreements, stores, report } of parts) {
    for (const store of stores) {
      const here = below(report, ...store.at)
      const first = !store.path && declared.get(store.name)
      if (first) here(['name'], `The store "${store.name}" exists already${showPlace(first.source)}.`, 'Rename one.')
      else if (!store.path) declared.set(store.name, store)
      checkStore(store, models, here)
    }
    for (const endpoint of new Set(agreements.flatMap(({ request }) => request.graphql?.endpoint ?? [])))
      for (const store of endpoint.stores ? (recordsOf(endpoint)?.stores ?? []) : [])
        if (Object.hasOwn(endpoint.stores ?? {}, store.name) && models.get(store.name)?.definition === store)
          checkStore(store, models, below(report, ...store.at))
    for (const agreement of agreements) {
      // A namespace's `auth` is said to be wrong once, and not for each of its agreements.
      const auth = reported.has(agreement.auth?.store) ? undefined : agreement.auth
      reported.add(auth?.store)
      checkStoreNames({ action: agreement.action, auth }, models, report, agreement.at)
      checkOverlays(linked(agreement, models), report)
    }
  }
}
