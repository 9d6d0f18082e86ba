/** Gives the Records tab what it needs of the stores. Each write first takes in those of other tabs. */
import type { DevActions } from '../../../../devtools-panel/dev-actions.ts'
import type { RecordsHost } from '../../../../devtools-panel/records/host.ts'
import type { Session } from '../../../mock/session.ts'
import { describeStore } from './describe.ts'
import { childrenOf, find, shown } from './find.ts'
import { planSave, saveAsFirst } from './first-records.ts'
import { forgetUndos, remove, reset, resetAll, undo, undoable } from './undo.ts'
import { write } from './write.ts'

export function recordsHost(session: Session, dev?: DevActions): RecordsHost {
  const { stores } = session
  session.events.on('entente:change', (what) => what === 'reset' && forgetUndos())
  return {
    store: (name) => describeStore(session, name),
    find: (name, query) => find(stores, stores.model(name), query),
    record(name, id) {
      const record = stores.names().includes(name) ? stores.table(name).get(id) : undefined
      return record && shown(stores, stores.model(name), record)
    },
    children: (name, id) => childrenOf(stores, stores.model(name), id),
    write: async (name, id, fields) => session.guardStores(() => write(stores, stores.model(name), id, fields)),
    remove: async (name, id) => session.guardStores(() => remove(stores, stores.model(name), id)),
    reset: async (name) => session.guardStores(() => reset(stores, name)),
    resetAll: async () => session.guardStores(() => resetAll(session)),
    undoable,
    undo: async () => session.guardStores(() => undo(stores)),
    forgetUndos,
    planSave: (name) => planSave(stores, name),
    saveAsFirst: dev && ((name) => saveAsFirst(session, dev, name)),
  }
}
