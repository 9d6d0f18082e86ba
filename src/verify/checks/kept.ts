/** Whether a record still has what was written to it. A backend may tidy a value on the way. */

import { isSecretName } from '../../credentials/names.ts'
import type { Model } from '../../records/model/model.ts'
import type { SchemaPlace } from '../../surface/schema-place.ts'
import { type Difference, differs } from '../../values/difference.ts'
import { asText, type FieldPath, isFields, isNumber, isText, own, show } from '../../values/json.ts'
import { jsonType } from '../../values/schema/structure.ts'
import type { BodyField } from '../api/body.ts'
import { known } from '../api/conditions.ts'
import { isIdName } from '../api/names.ts'
import { valueAt } from '../api/places.ts'
import { succeeded } from '../backend/client.ts'
import type { Exchange } from '../backend/exchange.ts'

const TIME = /^\d{4}-\d\d-\d\d/
const MINUTE_MS = 60_000

const bare = (text: string): string =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, '')

function isSameTime(sent: string, got: string): boolean {
  const inUtc = (text: string): number => Date.parse(/[T ][\d:.]+$/.test(text) ? `${text.replace(' ', 'T')}Z` : text)
  const isDay = (text: string): boolean => text.length === 10 || /[T ](00:00:00|23:59:59)/.test(text)
  return (
    Math.abs(inUtc(sent) - inUtc(got)) < MINUTE_MS ||
    ((isDay(sent) || isDay(got)) && sent.slice(0, 10) === got.slice(0, 10))
  )
}

/** Case, spacing, punctuation, the spelling of a time, rounding to cents and the order of a list do not count. */
export function isKept(sent: unknown, got: unknown): boolean {
  if (sent === null) return got == null
  if (got == null)
    return (
      sent === false || sent === '' || sent === 0 || (typeof sent === 'object' && !Object.keys(sent as object).length)
    )
  if (Array.isArray(sent)) return Array.isArray(got) && sent.every((item) => got.some((one) => isKept(item, one)))
  if (isFields(sent)) return Object.entries(sent).every(([key, item]) => isKept(item, own(got, key)))
  // A record may come back in place of its key or its name.
  if (typeof got === 'object') return Object.values(got).some((one) => typeof one !== 'object' && isKept(sent, one))
  if (isNumber(sent)) return Math.abs(Number(sent) - Number(got)) < 0.0051
  if (isText(sent) && isText(got) && TIME.test(sent) && TIME.test(got)) return isSameTime(sent, got)
  return bare(asText(sent)) === bare(asText(got))
}

const isBinary = (schema: SchemaPlace): boolean =>
  [schema, schema.at(0)].some((one) => one.keyword('format') === 'binary')

/** A number may come back as a text. Where the answer has another kind of value than was sent, the two are not alike. */
function isOfKind({ type }: SchemaPlace, value: unknown): boolean {
  const kindOf = (name: string): string => (['integer', 'number', 'string'].includes(name) ? 'scalar' : name)
  return !type || value === null || kindOf(type) === kindOf(jsonType(value))
}

/** A description may have one schema for a request and its answer, with fields that the backend decides. */
function isTheBackends({ stored: [first, ...inner] = [] }: BodyField, model: Model | undefined): boolean {
  const name = String(first)
  if (!inner.length) return name === model?.key || !!model?.derived.has(name)
  const isReference = !!model?.relation(name) && inner.length <= 2 && !model.definition.nested?.includes(name)
  return isIdName(String(inner.at(-1))) && !isReference
}

/** A field of the record, with the value that it should have. */
export type Written = [stored: FieldPath, value: unknown, mayLack?: boolean]

/** What a create or an update has written: what it was sent, what its action sets, and the defaults of `fields`. */
export function writtenBy({ operation, draft, user }: Exchange, fields: BodyField[] = []): Written[] {
  const { step, model, effect, agreement } = operation
  const sent = [...draft.sent].flatMap(([field, value]): Written[] => {
    const { stored, target, repeats, schema } = field
    if (repeats || isBinary(schema) || (agreement.imported && isTheBackends(field, model))) return []
    const embedded = target && model?.relation(String(stored?.[0]))
    const also: Written[] =
      embedded?.as && embedded.as !== stored?.[0] && !embedded.many ? [[[embedded.as, embedded.target.key], value]] : []
    return stored && !isSecretName(String(stored.at(-1))) ? [[stored, value], ...also] : []
  })
  // What is inferred from a description is a guess, and only what a person wrote is a promise.
  const defaults = effect === 'create' && !agreement.imported ? model?.definition.defaults : {}
  const set = Object.entries({ ...defaults, ...(!agreement.imported && step?.set) }).flatMap(
    ([name, written]): Written[] => {
      const value = known(written, { user: user?.fields })
      return value === undefined || sent.some(([[field]]) => field === name) ? [] : [[[name], value]]
    },
  )
  const isSent = (name: unknown): boolean => [...draft.sent.keys()].some(({ stored }) => stored?.[0] === name)
  const unsent = effect === 'create' ? fields.filter(({ stored }) => stored?.length === 1 && !isSent(stored[0])) : []
  const usual = unsent.flatMap(({ stored = [], schema }): Written[] => {
    const value = schema.keyword('default')
    return value == null || set.some(([[name]]) => name === stored[0]) ? [] : [[stored, value]]
  })
  return [...sent, ...set, ...usual]
}

/** Holds the record of an answer, or the one with this index in its list, against what was written. */
export function compareWritten(written: Written[], { operation, actual }: Exchange, index = 0): Difference[] {
  const { layout } = operation
  if (!succeeded(actual) || typeof actual.body !== 'object') return []
  return written.flatMap(([[name, ...inner], value, mayLack]) => {
    const start = layout.pathOf(String(name), index)
    if (!start) return []
    const schema = layout.schema.at(...start.slice(1))
    const isDeclared = inner.every((key, at) => typeof key === 'number' || schema.at(...inner.slice(0, at)).has(key))
    const place = schema.at(...inner)
    const isComparable =
      isDeclared && (place.choices?.includes(value) ?? true) && !place.keyword('writeOnly') && isOfKind(place, value)
    const path = [...start, ...inner]
    const got = valueAt(actual.body, path.slice(1))
    return !isComparable || (mayLack && got == null) || isKept(value, got) ? [] : differs(path, show(value), got)
  })
}
