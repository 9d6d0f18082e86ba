import type { FieldPath } from '../json.ts'
import { hasPlaceholder, type Placeholder, parseText } from './placeholder.ts'

/** Visits a template and everything in it. */
export function walk(template: unknown, visit: (value: unknown, path: FieldPath) => void, path: FieldPath = []): void {
  visit(template, path)
  if (typeof template !== 'object' || template === null || ArrayBuffer.isView(template)) return
  for (const [key, item] of Array.isArray(template) ? template.entries() : Object.entries(template)) {
    walk(item, visit, [...path, key])
  }
}

export function placeholdersIn(template: unknown): (Placeholder & { path: FieldPath })[] {
  const found: (Placeholder & { path: FieldPath })[] = []
  walk(template, (value, path) => {
    for (const part of hasPlaceholder(value) ? parseText(value) : []) {
      if (typeof part !== 'string') found.push({ ...part, path })
    }
  })
  return found
}
