/** The control for one field of a record's form, by the field's type. */
import { html, nothing, type TemplateResult } from 'lit'
import { live } from 'lit/directives/live.js'
import { canonical, listOf, stringify } from '../../src/values/json.ts'
import { type Entry, isJson, LOCAL_TIME, noValue } from './draft.ts'
import type { FieldInfo } from './host.ts'
import { textOf } from './values.ts'

export interface Choice {
  value: unknown
  label: string
}

export interface Editing {
  field: FieldInfo
  /** The `id` of the control, which is also its `data-focus`. */
  id: string
  /** As it is stored. */
  stored: unknown
  entry?: Entry
  isNew: boolean
  isWrong: boolean
  choices?: Choice[]
  /** For a reference to a store that is too large for choices: the records that the typed text finds. */
  suggestions?: Choice[]
  /** With no entry, the field counts as not edited. */
  enter(entry?: Entry): void
}

const LONG_TEXT = 80
const UTC_TIME = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(\.\d+)?Z$/

export const presentValue = ({ entry, stored }: Editing): unknown => (entry ? (entry.text ?? entry.value) : stored)

function placeholderOf(editing: Editing): string {
  const value = presentValue(editing)
  if (editing.isNew && !editing.entry) return 'generated'
  return value === null ? 'null' : value === undefined ? 'not set' : ''
}

/** A value that is none of the choices is shown too, so that the form says what the record holds. */
function withPresent(choices: Choice[], values: unknown[]): Choice[] {
  const known = new Set(choices.map(({ value }) => canonical(value)))
  const others = values.filter((value) => !known.has(canonical(value)))
  return [...others.map((value) => ({ value, label: `${textOf(value)} (unknown)` })), ...choices]
}

function select(editing: Editing, choices: Choice[]): TemplateResult {
  const { field, id, isNew, isWrong, enter } = editing
  const value = presentValue(editing)
  const options: (Entry & { label: string; isUnedited?: boolean })[] = [
    ...(isNew ? [{ label: 'generated', isUnedited: true }] : []),
    ...(field.nullable || value === null ? [{ label: 'null', value: null }] : []),
    ...(field.optional || (!isNew && value === undefined) ? [{ label: 'not set' }] : []),
    ...withPresent(choices, value == null ? [] : [value]),
  ]
  const isUnedited = isNew && !editing.entry
  const chosen = isUnedited
    ? 0
    : options.findIndex((one) => !one.isUnedited && canonical(one.value) === canonical(value))
  const choose = ({ target }: Event): void => {
    const option = options[(target as HTMLSelectElement).selectedIndex]
    enter(option?.isUnedited ? undefined : { value: option?.value })
  }
  return html`<select id=${id} data-focus=${id} aria-invalid=${isWrong} @change=${choose}>
    ${options.map(({ label }, at) => html`<option .selected=${live(at === chosen)}>${label}</option>`)}</select>`
}

function checkboxes(editing: Editing, choices: Choice[]): TemplateResult {
  const { field, id, enter } = editing
  const values = listOf(presentValue(editing))
  const box = ({ value, label }: Choice): TemplateResult => {
    const others = values.filter((one) => canonical(one) !== canonical(value))
    const isOn = others.length < values.length
    return html`<label class="line"><input type="checkbox" data-focus=${id} .checked=${live(isOn)}
      @change=${() => enter({ value: isOn ? others : [...values, value] })} />${label}</label>`
  }
  return html`<div class="choices" role="group" aria-label=${field.name}>${withPresent(choices, values).map(box)}</div>`
}

function checkbox(editing: Editing): TemplateResult {
  const { id, isWrong, enter } = editing
  const value = presentValue(editing)
  return html`<input type="checkbox" id=${id} data-focus=${id} aria-invalid=${isWrong} .checked=${live(value === true)}
    .indeterminate=${live(typeof value !== 'boolean')} @change=${() => enter({ value: value !== true })} />
    <span class="quiet grow">${placeholderOf(editing) || textOf(value)}</span>`
}

/** A date that the browser's picker cannot hold is edited as text. */
function inputOf({ type }: FieldInfo, text: string): [type: string, text: string] {
  if (type === 'date' && /^(\d{4}-\d\d-\d\d)?$/.test(text)) return ['date', text]
  const time = UTC_TIME.exec(text)?.[1] ?? text
  return type === 'date-time' && (!time || LOCAL_TIME.test(time)) ? ['datetime-local', time] : ['text', text]
}

function typed(editing: Editing): TemplateResult {
  const { field, id, stored, entry, isNew, isWrong, suggestions, enter } = editing
  const value = presentValue(editing)
  const text = entry?.text ?? (value == null ? '' : isJson(field) ? stringify(value, 2) : textOf(value))
  const onInput = ({ target }: Event): void => {
    const { value: typedText } = target as HTMLInputElement
    enter(isNew && !typedText ? undefined : { text: typedText })
  }
  const isLong = [stored, entry?.value].some((one) => typeof one === 'string' && one.includes('\n'))
  if (isJson(field) || isLong || textOf(stored).length > LONG_TEXT)
    return html`<textarea id=${id} data-focus=${id} class=${isJson(field) ? nothing : 'prose'} aria-invalid=${isWrong}
      rows=${Math.min(8, Math.max(3, text.split('\n').length))} placeholder=${placeholderOf(editing)}
      .value=${live(text)} @input=${onInput}></textarea>`
  const [type, shown] = inputOf(field, text)
  const isTime = type === 'datetime-local'
  return html`
    <input type=${type} id=${id} data-focus=${id} aria-invalid=${isWrong} autocomplete="off" step=${isTime ? 1 : nothing}
      inputmode=${field.type === 'number' && !suggestions ? 'decimal' : nothing}
      list=${suggestions ? `${id}-found` : nothing} placeholder=${placeholderOf(editing)}
      .value=${live(shown)} @input=${onInput} />
    ${isTime ? html`<span class="quiet unit">UTC</span>` : nothing}
    ${
      suggestions
        ? html`<datalist id="${id}-found">
          ${suggestions.map((one) => html`<option value=${textOf(one.value)}>${one.label}</option>`)}</datalist>`
        : nothing
    }`
}

export function control(editing: Editing): TemplateResult {
  const { field, choices } = editing
  if (choices) return (field.isList ? checkboxes : select)(editing, choices)
  return field.type === 'boolean' && !field.isList ? checkbox(editing) : typed(editing)
}

/** What takes the field's value away. Undefined where it must have one, has none, or its choices offer that. */
export function clearing(editing: Editing): Entry | undefined {
  const { field, choices, isNew, entry } = editing
  const hasValue = presentValue(editing) != null || (isNew && !entry)
  return (field.optional || field.nullable) && hasValue && (!choices || field.isList)
    ? { value: noValue(field) }
    : undefined
}
