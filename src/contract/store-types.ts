export type RecordId = string | number

/** A collection of records. What it returns are copies: change a record with `update`. */
export interface Store<Item = Record<string, unknown>> {
  /** Generates the id and the resource's fields where they are missing. */
  add(record?: Partial<Item>): Item
  /** By id, by fields that must be equal, or by a predicate. */
  find(which: RecordId | Partial<Item> | ((record: Item) => boolean)): Item | undefined
  list(which?: Partial<Item> | ((record: Item) => boolean)): Item[]
  /** Gives the changed record, or undefined when there is none with that id. */
  update(id: RecordId, changes: Partial<Item>): Item | undefined
  remove(id: RecordId): boolean
  /** Back to the records that the contract gives. */
  reset(): void
}
