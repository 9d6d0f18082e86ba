/** What has been entered in a record's form. It holds only the edited fields, so that only those are written. */
import { canonical, isFields, isNumber, mapFields, own, parseJson, tryJson } from '../../src/values/json.ts'
import type { FieldInfo, Problem, StoreRecord } from './host.ts'

/** Text as it was typed, or a value that was chosen. With neither, the field goes. */
export interface Entry {
  text?: string
  value?: unknown
}

export interface Draft {
  entries: Record<string, Entry>
  /** While the record is edited as JSON: the text, and the record that it started from. */
  json?: { text: string; base: StoreRecord }
}

export interface Changes {
  /** Undefined stands for a field that goes. */
  fields: StoreRecord
  problems: Problem[]
}

export const draftKey = (store: string, id?: string): string => `record ${JSON.stringify([store, id])}`

/** What a `datetime-local` control holds. The form shows times in UTC. */
export const LOCAL_TIME: RegExp = /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d)?$/

export const noValue = ({ nullable }: FieldInfo): null | undefined => (nullable ? null : undefined)

export const isJson = ({ type, isList, target }: FieldInfo): boolean => isList || (type === 'json' && !target)

/** Text that is no value of the field's type stays text, and the store then refuses it. */
function valueIn(text: string, field: FieldInfo): unknown {
  if (field.type === 'text' && !field.isList && !field.target) return text
  if (!text.trim()) return noValue(field)
  if (isJson(field)) return parseJson(text)
  if (field.type === 'date-time' && LOCAL_TIME.test(text)) return new Date(`${text}Z`).toISOString()
  return field.type === 'number' && isNumber(tryJson(text)) ? parseJson(text) : text.trim()
}

function changesInJson({ text, base }: NonNullable<Draft['json']>): StoreRecord {
  const record = parseJson(text)
  if (!isFields(record)) throw new Error('A record is an object, such as { "name": "Tea" }.')
  const changed = Object.keys({ ...base, ...record }).filter(
    (name) => canonical(own(base, name)) !== canonical(own(record, name)),
  )
  return Object.fromEntries(changed.map((name) => [name, own(record, name)]))
}

export function changesOf({ entries, json }: Draft, infos: FieldInfo[]): Changes {
  const problems: Problem[] = []
  const reading = <Value>(field: string | undefined, read: () => Value): Value | undefined => {
    try {
      return read()
    } catch (error) {
      problems.push({ field, message: `${field ?? 'The JSON'}: ${(error as Error).message}` })
      return undefined
    }
  }
  const fields = json
    ? reading(undefined, () => changesInJson(json))
    : mapFields(entries, ({ text, value }, name) => {
        const info = infos.find((one) => one.name === name)
        return text === undefined || !info ? (text ?? value) : reading(name, () => valueIn(text, info))
      })
  return { fields: fields ?? {}, problems }
}
