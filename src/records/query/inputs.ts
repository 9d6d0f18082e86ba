/** The values that the placeholders of an action stand for. */
import { type FieldPath, isFields, mapFields, walk } from '../../values/json.ts'
import { isMatcher } from '../../values/matchers/define.ts'
import { render } from '../../values/template/compile.ts'
import { fill } from '../../values/template/operations.ts'
import { hasPlaceholder, type Placeholder, parseText, stepsOf } from '../../values/template/placeholder.ts'
import { emptyRequest, requestScope, type Scope } from '../../values/template/scope.ts'
import { placeholdersIn } from '../../values/template/search.ts'

export interface Inputs {
  scope: Scope
  /** The names whose values the client chooses, such as `query`. The others, such as `user`, are the backend's. */
  fromClient: ReadonlySet<string>
}

export const NO_INPUTS: Inputs = { scope: requestScope(emptyRequest()), fromClient: new Set() }

/** The placeholders of a template, and those that only a condition can have: in a key, or in a matcher's bound. */
export function allPlaceholders(written: unknown): (Placeholder & { path: FieldPath })[] {
  const found: (Placeholder & { path: FieldPath })[] = []
  walk(written, (value, path) => {
    for (const text of [path.at(-1), value].filter(hasPlaceholder))
      for (const part of parseText(text)) if (typeof part !== 'string') found.push({ ...part, path })
  })
  return found
}

export const rootOf = (name: string): string => stepsOf(name)[0] as string

/** Whether it has placeholders, and the client fills them all. */
export function isFromClient(written: unknown, { fromClient }: Inputs): boolean {
  const names = allPlaceholders(written).flatMap((placeholder) => placeholder.names)
  return names.length > 0 && names.every((name) => fromClient.has(rootOf(name)))
}

/** The value of a template. It is undefined where nothing fills a placeholder, and a list or an object leaves that out. */
export function given(written: unknown, scope: Scope, at = ''): unknown {
  if (Array.isArray(written)) return written.map((item) => given(item, scope, at)).filter((item) => item !== undefined)
  if (isFields(written) && !isMatcher(written) && !('toJSON' in written)) {
    const fields = Object.entries(mapFields(written, (item, key) => given(item, scope, `${at}.${key}`)))
    return Object.fromEntries(fields.filter(([, value]) => value !== undefined))
  }
  const isWhole = placeholdersIn(written).every((placeholder) => fill(placeholder, scope, at) !== undefined)
  return isWhole ? render(written, scope, at) : undefined
}

/** A query's key with no value says as little as no key. */
export const isBlank = (value: unknown): boolean => value === undefined || value === ''
