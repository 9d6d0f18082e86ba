/** The browser's storage. It may be refused, hang or hold anything, and the mock must work all the same. */

import { createStore, get, type UseStore, update } from 'idb-keyval'
import type { Edit } from '../../../devtools-panel/host.ts'
import type { MockState } from '../../mock/types.ts'
import { type Fields, isFields, isText } from '../../values/json.ts'
import { patiently } from '../patience.ts'

/** Of every record that we save. A change of format raises it, and `current` migrates the older ones. */
export const VERSION = 1
const PATIENCE_MS = 3000

export interface ChoicesRecord extends Partial<MockState> {
  edits?: Record<string, Edit>
}

let store: UseStore | undefined
let broken = false

async function withStore<Result>(work: (store: UseStore) => Promise<Result>): Promise<Result | undefined> {
  try {
    if (broken) return undefined
    const opening = !store
    store ??= createStore('entente', 'state')
    return await (opening ? patiently(PATIENCE_MS, 'it does not answer', work(store)) : work(store))
  } catch (error) {
    if (!broken)
      console.info(`[entente] Choices and records last only as long as this page. IndexedDB failed: ${error}`)
    broken = true
    return undefined
  }
}

export const isStorageBroken = (): boolean => broken

export function current(saved: unknown): Fields {
  return isFields(saved) && saved.version === VERSION ? saved : {}
}

export async function readSaved(key: string): Promise<Fields> {
  return current(await withStore((store) => get(key, store)))
}

/** Reads and writes in one transaction, so that no other tab comes between. */
export async function changeSaved(key: string, change: (saved: Fields) => object): Promise<void> {
  await withStore((store) => update(key, (saved) => ({ ...change(current(saved)), version: VERSION }), store))
}

/** Keeps of a saved record only what has the right type. */
export function choicesIn({ scenarios, pins, seed, user, edits }: Fields): ChoicesRecord {
  const fieldsOf = <Value>(fields: unknown, test: (value: unknown) => boolean): Record<string, Value> =>
    Object.fromEntries(Object.entries(isFields(fields) ? fields : {}).filter(([, value]) => test(value))) as Record<
      string,
      Value
    >
  return {
    scenarios: Array.isArray(scenarios) ? scenarios.filter(isText) : undefined,
    pins: fieldsOf(pins, isText),
    seed: typeof seed === 'string' || typeof seed === 'number' ? seed : undefined,
    user: isFields(user) && isText(user.store) ? { store: user.store, id: user.id as string } : undefined,
    edits: fieldsOf(edits, isFields),
  }
}
