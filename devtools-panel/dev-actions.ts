/** What only a dev server can do for the panel. A failure rejects with a message for the user. */
import type { Call } from '../src/index.ts'
import type { Source } from './mock-types.ts'

export interface RecordedCall extends Required<Pick<Call, 'request' | 'response'>> {
  /** A person wrote the answer in the panel. */
  typed?: boolean
  /** The answer has drifted from its agreement. */
  drifted?: boolean
}

/** One call, or all the calls of a visit. */
export type SaveRequest = (RecordedCall | { calls: RecordedCall[] }) & {
  /** The name of the new file, or of the new scenario. */
  name: string
  /** The agreement that gets a scenario. With none, new agreements are made. */
  scenarioOf?: string
  /** Where the user differs from a preview: by an agreement's key, or by that key, a space and a condition's field. */
  chosen?: Record<string, boolean>
}

export interface PlannedAgreement {
  key: string
  /** The agreement's method and path. */
  title: string
  status: number
  /** How many of the calls it stands for. */
  calls: number
  isSaved: boolean
  /** `varies` says why the next request will most likely have another value. */
  conditions: { field: string; value: string; isMatched: boolean; varies?: string }[]
  /** The places of the credentials that are left out. */
  redacted: string[]
}

export interface SavePreview {
  agreements: PlannedAgreement[]
  notes: string[]
}

export interface SaveResult {
  source?: Source
  /** Nothing was written: the user must put this text into the contract. */
  paste?: string
  notes: string[]
  /** By store, the fields in which the file has something else than the credential that was entered. */
  redacted?: Record<string, string[]>
}

export interface KeptStore {
  name: string
  records: object[]
  /** By a record's id, the fields that were written in this browser. */
  entered: Record<string, string[]>
}

export interface DevActions {
  preview(request: SaveRequest): Promise<SavePreview>
  save(request: SaveRequest): Promise<SaveResult>
  /** The first store is the one that the user chose. */
  saveRecords(stores: KeptStore[]): Promise<SaveResult>
  openInEditor(place: Partial<Source>): Promise<unknown>
}
