/** Finds values in records and conditions that are most likely not what was meant. */
import type { StoreIndex } from '../catalogue/store-index.ts'
import type { AgreementModel, StoreModel, StoreRef } from '../contract/model.ts'
import { asText, type FieldPath, type Fields, isText, listOf, own, show } from '../values/json.ts'
import { isMatcher } from '../values/matchers/define.ts'
import { below, type Report } from '../values/report.ts'
import { suggest } from '../values/suggest.ts'
import { hasPlaceholder } from '../values/template/placeholder.ts'

const WITHOUT_COLON = /^\{((\w+)\.[\w.]+)\}$/

const isPlain = (value: unknown): boolean => Object(value) !== value && !hasPlaceholder(value)

function lintChoice(store: StoreModel | undefined, field: string, value: unknown, warn: Report): void {
  const template = own(store?.fields, field)
  const choices = isMatcher(template) && template.$is === 'anyOf' ? listOf(template.values) : []
  if (!choices.length || !choices.every(isPlain) || value == null || !isPlain(value)) return
  const known = choices.map(asText)
  if (!known.includes(asText(value)))
    warn([], `${show(value)} is not among the values of "${field}" in "${store?.name}".`, suggest(value, known))
}

/** `warn` takes paths within the store. */
export function lintRecordValues(store: StoreModel, warn: Report): void {
  for (const [at, record] of (store.records ?? []).entries())
    for (const field of store.declared) lintChoice(store, field, own(record, field), below(warn, 'records', at, field))
}

/** `roots` are the names with which a placeholder of this agreement may start. */
export function lintConditionValues(
  { action, auth }: AgreementModel,
  index: StoreIndex,
  roots: string[],
  warn: Report,
): void {
  const lint = (store: StoreRef, fields: Fields | undefined, ...at: FieldPath): void => {
    for (const [field, written] of Object.entries(fields ?? {})) {
      const here = below(warn, ...at, field)
      for (const value of listOf(written)) {
        const [, name, root = ''] = (isText(value) && WITHOUT_COLON.exec(value)) || []
        if (roots.includes(root)) here([], `${value} is text, and no placeholder.`, `Did you mean {:${name}}?`)
        else lintChoice(index.get(store), field, value, here)
      }
    }
  }
  if (auth) lint(auth.store, auth.allow, 'auth', 'allow')
  if (!action) return
  for (const key of ['where', 'allow', 'set'] as const) lint(action.store, action[key], 'action', key)
  for (const { store, where } of action.parents) lint(store, where, 'action', 'parent', 'where')
}
