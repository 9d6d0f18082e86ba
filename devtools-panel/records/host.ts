/** All that the Records tab knows of the stores. An id is always given as text. */
import type { SaveResult } from '../dev-actions.ts'

export type StoreRecord = Record<string, unknown>

/** Where the user is in the tab. Each value is text, so that it outlasts a reload. */
export interface RecordsView {
  store?: string
  recordSearch?: string
  /** A field, after a `-` for the reverse order. */
  recordSort?: string
  /** From 0. */
  recordPage?: string
  /** A `RecordFilter`, as JSON. */
  recordFilter?: string
  /** The screens that lie over the table, as a JSON list. */
  recordScreens?: string
}

export type FieldType = 'text' | 'number' | 'boolean' | 'date' | 'date-time' | 'json'

export interface FieldInfo {
  name: string
  /** For a list, that of its items. */
  type: FieldType
  isList: boolean
  /** The values of an enum. */
  choices?: unknown[]
  /** The store that a reference leads to. */
  target?: string
  optional: boolean
  nullable: boolean
  /** A client cannot set it. */
  readOnly?: boolean
  /** No answer shows it. */
  hidden?: boolean
  /** The field is worked out from other records, and never stored. */
  derived?: boolean
}

export interface StoreInfo {
  name: string
  key: string
  size: number
  /** The key, and then the fields that tell most about a record. */
  fields: FieldInfo[]
  /** Whether it differs from its first records. */
  isChanged: boolean
  /** How many of its records do not fit the contracts. */
  misfits: number
  /** The agreements that use it, each with what it does. */
  operations: { id: string; verbs: string[] }[]
}

export interface RecordLink {
  store: string
  id: string
  /** Such as its title. */
  name?: string
  /** The store has no such record. */
  isMissing?: boolean
}

export interface Problem {
  /** The record's own field in which it is. */
  field?: string
  message: string
}

export interface ShownRecord extends RecordLink {
  /** The record's id as it is stored, which a reference holds. */
  key: unknown
  /** As it is stored. */
  record: StoreRecord
  derived: StoreRecord
  /** By field, the records that it refers to. */
  references: Map<string, RecordLink[]>
  /** How it differs from what the contracts describe. */
  misfits: Problem[]
}

/** The records of one store whose `field` refers to a record. */
export interface Children {
  store: string
  field: string
  total: number
  first: RecordLink[]
}

export type RecordFilter = 'misfits' | { field: string; id: string }

export interface RecordQuery {
  search?: string
  sort?: string
  filter?: RecordFilter
}

/** A search's result holds until the next write. */
export interface Found {
  total: number
  slice(start: number, end: number): ShownRecord[]
}

export interface Written {
  /** Absent when the write was refused. */
  id?: string
  problems: Problem[]
}

/** A store that "Save as first records" will write. */
export interface PlannedStore {
  name: string
  size: number
  /** Why it goes with the chosen one. */
  reason?: string
}

export interface RecordsHost {
  store(name: string): StoreInfo
  find(store: string, query: RecordQuery): Found
  record(store: string, id: string): ShownRecord | undefined
  children(store: string, id: string): Children[]
  /** Sets only these fields, and drops one that is undefined. With no id it adds a record, and generates its other fields. */
  write(store: string, id: string | undefined, fields: StoreRecord): Promise<Written>
  /** Rejects when a reference forbids it. */
  remove(store: string, id: string): Promise<void>
  reset(store: string): Promise<void>
  /** As `mock.reset()`, and the records can be brought back. */
  resetAll(): Promise<void>
  /** This tab's latest removal or reset that can be undone, as a sentence. */
  undoable(): string | undefined
  /** Rejects when a unique value has been taken since. */
  undo(): Promise<void>
  forgetUndos(): void
  planSave(store: string): PlannedStore[]
  /** Only with a dev server. */
  saveAsFirst?(store: string): Promise<SaveResult>
}
