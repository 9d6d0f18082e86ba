/** How a record's values and references read. */
import { html, type TemplateResult } from 'lit'
import { own, stringify } from '../../src/values/json.ts'
import type { Context } from '../context.ts'
import { clipped } from '../words.ts'
import type { FieldInfo, RecordLink, ShownRecord } from './host.ts'
import { open } from './screens.ts'

export const textOf = (value: unknown): string => (typeof value === 'string' ? value : (stringify(value) ?? ''))

export const fieldValue = ({ record, derived }: ShownRecord, field: FieldInfo): unknown =>
  own(field.derived ? derived : record, field.name)

export const labelOf = ({ store, id, name }: RecordLink): string => clipped(name ?? `${store} ${id}`)

/** `place` tells it from other links to the same record. */
export function recordLink(context: Context, link: RecordLink, place: string): TemplateResult {
  const { store, id, isMissing } = link
  if (isMissing) return html`<span class="chip warn">${store} ${id} is missing</span>`
  const opener = `${place} ${store} ${id}`
  return html`<button class="link" data-focus=${opener} title="${store} ${id}"
    @click=${() => open(context, { kind: 'record', store, id, opener })}>${labelOf(link)}</button>`
}

export const marksOf = ({ derived, readOnly, hidden }: FieldInfo): string =>
  [derived && 'derived', readOnly && 'read-only in the API', hidden && 'hidden'].filter(Boolean).join(', ')
