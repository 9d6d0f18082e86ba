/** The screens that lie over the table. They are kept in the view, so that the way back outlasts a reload. */
import { listOf, tryJson } from '../../src/values/json.ts'
import type { Context } from '../context.ts'
import type { SaveResult } from '../dev-actions.ts'
import type { RecordFilter, RecordsView } from './host.ts'

export interface Screen {
  kind: 'record' | 'form' | 'operations' | 'save'
  store: string
  /** A form without one adds a record. */
  id?: string
  /** The `data-focus` of the control that opened it. */
  opener: string
  /** What came of saving. */
  result?: SaveResult
}

const MOST_SCREENS = 30

export const screensOf = ({ recordScreens = '' }: RecordsView): Screen[] => listOf(tryJson(recordScreens) as Screen[])

export const filterOf = ({ recordFilter = '' }: RecordsView): RecordFilter | undefined =>
  tryJson(recordFilter) as RecordFilter | undefined

export function open({ view, go }: Context, screen: Screen, focus = 'back'): void {
  go({ recordScreens: JSON.stringify([...screensOf(view), screen].slice(-MOST_SCREENS)) }, focus)
}

export function close({ view, go }: Context): void {
  const screens = screensOf(view)
  const opener = screens.pop()?.opener
  go({ recordScreens: JSON.stringify(screens) }, opener)
}

/** Changes the top screen. */
export function update({ view, go }: Context, change: Partial<Screen>, focus?: string): void {
  const screens = screensOf(view)
  const top = screens.pop()
  if (top) go({ recordScreens: JSON.stringify([...screens, { ...top, ...change }]) }, focus)
}

export function showTable({ go }: Context, store: string, filter?: RecordFilter, focus = 'store'): void {
  const cleared = { recordSearch: undefined, recordSort: undefined, recordPage: undefined, recordScreens: undefined }
  go({ ...cleared, store, recordFilter: JSON.stringify(filter) }, focus)
}
