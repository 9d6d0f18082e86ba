/** Makes several writes to the stores succeed or fail together. */
import type { Fields } from '../values/json.ts'
import type { TableChanges } from './table/changes.ts'
import type { Origin } from './table/row-index.ts'
import type { Undo } from './table/table.ts'

/** One committed write. With no `id` the whole store went back to its first records, and with no `record` one was removed. */
export interface StoreChange {
  name: string
  id?: string
  record?: Fields
  /** For a record that was changed: the names of those fields. */
  changed?: string[]
  /** For a record that is new. */
  origin?: Origin
  /** The store chose the new record's id. */
  added?: boolean
  /** With no `id`: the changes that the store has on top of its first records. */
  restored?: TableChanges
}

export class Transactions {
  readonly #onCommit: (change: StoreChange) => void
  #open?: { undos: Undo[]; changes: StoreChange[] }

  constructor(onCommit: (change: StoreChange) => void) {
    this.#onCommit = onCommit
  }

  /** If `work` throws, all that it wrote is undone. The writes are committed once the outermost work has ended. */
  run<Result>(work: () => Result): Result {
    const outer = this.#open
    const { undos, changes } = (this.#open ??= { undos: [], changes: [] })
    const start = [undos.length, changes.length] as const
    let result: Result
    try {
      result = work()
    } catch (error) {
      for (const undo of undos.splice(start[0]).reverse()) undo()
      changes.length = start[1]
      throw error
    } finally {
      this.#open = outer
    }
    if (!outer) for (const change of changes) this.#onCommit(change)
    return result
  }

  note(undo: Undo, change?: StoreChange): void {
    this.#open?.undos.push(undo)
    if (change) this.#open?.changes.push(change)
  }
}
