/** The columns of a store's table, which follow from its first records. */

import { html, type TemplateResult } from 'lit'
import { stringify } from '../../src/values/json.ts'
import { clipped } from '../words.ts'

export type StoreRecord = Record<string, unknown>

export interface Column {
  name: string
  /** In pixels. */
  width: number
}

const RECORDS_READ = 50
const MOST_COLUMNS = 24
const CHARACTER_PX = 7.3
const GAP_PX = 14
const [NARROWEST, WIDEST] = [3, 24]

function textOf(record: StoreRecord, name: string): string {
  const value = Object.hasOwn(record, name) ? record[name] : undefined
  return clipped(typeof value === 'string' ? value : (stringify(value) ?? ''))
}

export function columnsOf(records: StoreRecord[]): Column[] {
  const first = records.slice(0, RECORDS_READ)
  const names = [...new Set(['id', ...first.flatMap(Object.keys)])].slice(0, MOST_COLUMNS)
  return names.map((name) => {
    const longest = Math.max(NARROWEST, name.length, ...first.map((record) => textOf(record, name).length))
    return { name, width: Math.ceil(Math.min(longest, name === 'id' ? 10 : WIDEST) * CHARACTER_PX) + GAP_PX }
  })
}

/** With no record, the names of the columns. */
export function cells(columns: Column[], record?: StoreRecord): TemplateResult[] {
  return columns.map(
    ({ name, width }) =>
      html`<span class="cell cut" .style=${`width: ${width}px`}>${record ? textOf(record, name) : name}</span> `,
  )
}
