/** A field that a schema marks `readOnly` is the backend's to write, so what a client sends for it does not count. */
import { type Fields, isFields } from '../json.ts'
import { alternativesOf, merge, schemasAt } from './alternatives.ts'
import { keywordOf } from './shape.ts'
import type { Schema } from './structure.ts'

function strip(root: Fields, schemas: unknown[], value: unknown): unknown {
  if (!schemas.length || !(isFields(value) || Array.isArray(value))) return value
  const shapes = alternativesOf(root, schemas)
  const at = (key: string | number): unknown[] => [...new Set(shapes.flatMap((shape) => schemasAt(shape, key)))]
  if (Array.isArray(value)) return value.map((item, index) => strip(root, at(index), item))
  // A hand-written schema may still require the field.
  const isIgnored = (key: string): boolean =>
    keywordOf(merge(root, at(key)), 'readOnly') === true && !shapes.some(({ required }) => required.has(key))
  const kept = Object.entries(value).filter(([key]) => !isIgnored(key))
  return Object.fromEntries(kept.map(([key, item]) => [key, strip(root, at(key), item)]))
}

export const withoutReadOnly = (schema: Schema, body: unknown): unknown =>
  isFields(schema) ? strip(schema, [schema], body) : body
