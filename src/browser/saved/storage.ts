/** The browser's storage. It may be refused, hang or hold anything, and the mock must work all the same. */
import { createStore, promisifyRequest, type UseStore } from 'idb-keyval'
import { readable, VERSION } from '../../runtime/page/migrations.ts'
import { type Fields, parseJson, stringify } from '../../values/json.ts'
import { patiently } from '../patience.ts'

const PATIENCE_MS = 3000

export interface Transaction {
  get(key: string): Promise<unknown>
  /** With undefined, the key goes. */
  put(key: string, value: unknown): void
}

/** Runs `work` so that no other tab comes between its reads and writes. It must await nothing else. */
export type Database = <Result>(
  mode: IDBTransactionMode,
  work: (transaction: Transaction) => Promise<Result>,
) => Promise<Result | undefined>

let store: UseStore | undefined
let broken = false

export const isStorageBroken = (): boolean => broken

/** IndexedDB, which all tabs share. Once it has failed, it runs no work and gives undefined. */
export const sharedDatabase: Database = async (mode, work) => {
  try {
    if (broken) return undefined
    const opening = !store
    store ??= createStore('entente', 'state')
    const done = store(mode, async (objects) => {
      const [result] = await Promise.all([
        work({
          get: (key) => promisifyRequest(objects.get(key)),
          put: (key, value) => (value === undefined ? objects.delete(key) : objects.put(value, key)),
        }),
        mode === 'readwrite' && promisifyRequest(objects.transaction),
      ])
      return result
    })
    return await (opening ? patiently(PATIENCE_MS, 'it does not answer', done) : done)
  } catch (error) {
    if (!broken)
      console.info(`[entente] Choices and records last only as long as this page. IndexedDB failed: ${error}`)
    broken = true
    return undefined
  }
}

/** What `sessionStorage` has refused to take. */
const unsaved = new Map<string, unknown>()

export function readFromTab(key: string): unknown {
  try {
    return unsaved.has(key) ? unsaved.get(key) : (parseJson(sessionStorage.getItem(key) ?? 'null') ?? undefined)
  } catch {
    return undefined
  }
}

/** False when the value will not outlast a reload. */
export function writeToTab(key: string, value: unknown): boolean {
  try {
    if (value === undefined) sessionStorage.removeItem(key)
    else sessionStorage.setItem(key, stringify(value))
    unsaved.delete(key)
  } catch (error) {
    if (!unsaved.size) console.info(`[entente] What changes in this tab lasts only until a reload. ${error}`)
    unsaved.set(key, value)
  }
  return !unsaved.has(key)
}

/** `sessionStorage`, for a tab that a link has opened. */
export const tabDatabase: Database = (_, work) => work({ get: async (key) => readFromTab(key), put: writeToTab })

export async function readSaved(key: string): Promise<Fields> {
  return readable(await sharedDatabase('readonly', ({ get }) => get(key)))
}

export async function changeSaved(key: string, change: (saved: Fields) => object): Promise<void> {
  await sharedDatabase('readwrite', async ({ get, put }) =>
    put(key, { ...change(readable(await get(key))), version: VERSION }),
  )
}
