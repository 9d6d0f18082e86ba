/** Finds fields that a store does not have, and placeholders that an action or a sign-in does not bind. */
import { linked } from '../catalogue/bindings.ts'
import { referencesOf, type StoreIndex } from '../catalogue/store-index.ts'
import { type AgreementModel, layersOf, placeOf, type StoreModel, type StoreRef, usesStore } from '../contract/model.ts'
import type { Contents } from '../contract/normalise.ts'
import { type FieldPath, type Fields, listOf } from '../values/json.ts'
import { below, type Report } from '../values/report.ts'
import { suggest } from '../values/suggest.ts'
import { hasPlaceholder, stepsOf } from '../values/template/placeholder.ts'
import { placeholdersIn } from '../values/template/search.ts'
import { boundNames, lintPlaceholders, templatesOf } from './placeholders.ts'
import { lintConditionValues, lintRecordValues } from './store-values.ts'

const REQUEST_PARTS = ['params', 'query', 'headers', 'cookies', 'body']

type Finding = [message: string, remedy: string]

/** A name such as `author.email` is followed through the reference. A store that names no fields may have any. */
function unknownField(index: StoreIndex, ref: StoreRef, name: string, isAnswer = false): Finding | undefined {
  const store = index.get(ref)
  if (
    !store ||
    store.schema !== undefined ||
    Object.keys(store.fields).length < 2 ||
    (name in store.fields && !isAnswer)
  )
    return undefined
  const [first = '', ...rest] = name.split('.')
  if (isAnswer && store.hidden.includes(first))
    return [`The field "${first}" of "${store.name}" is hidden, so no answer has it.`, 'Take it out of "hidden".']
  const references = referencesOf(store)
  const reference = references.find(({ as }) => as === first)
  if (reference)
    return rest.length && !/^\d/.test(rest[0] as string)
      ? unknownField(index, reference.to, rest.join('.'), isAnswer)
      : undefined
  const known = [...Object.keys(store.fields), ...references.flatMap(({ as }) => as ?? [])]
  return known.includes(first)
    ? undefined
    : [`The store "${store.name}" has no field "${first}".`, suggest(first, known)]
}

function lintFields(index: StoreIndex, store: StoreRef, names: [string, FieldPath][], fail: Report): void {
  for (const [name, at] of names) {
    const finding = unknownField(index, store, name)
    if (finding) fail(at, ...finding)
  }
}

const keysAt = (fields: Fields | undefined, ...at: FieldPath): [string, FieldPath][] =>
  Object.keys(fields ?? {}).map((key) => [key, [...at, key]])
const itemsAt = (names: string[] | undefined, ...at: FieldPath): [string, FieldPath][] =>
  listOf(names).map((name) => [name, at])

function lintStore(store: StoreModel, index: StoreIndex, fail: Report): void {
  lintFields(index, store, [...itemsAt(store.hidden, 'hidden'), ...itemsAt(store.unique, 'unique')], fail)
  for (const { key, to, only } of referencesOf(store)) lintFields(index, to, itemsAt(only, 'fields', key, 'only'), fail)
}

function lintConditions({ action, auth }: AgreementModel, index: StoreIndex, fail: Report): void {
  if (auth) lintFields(index, auth.store, keysAt(auth.allow, 'auth', 'allow'), fail)
  if (!action) return
  const sorted = listOf(action.sort).flatMap((sort) => (hasPlaceholder(sort) ? [] : String(sort).split(',')))
  const names = [
    ...(['where', 'allow', 'set'] as const).flatMap((key) => keysAt(action[key], 'action', key)),
    ...itemsAt(action.search?.in, 'action', 'search', 'in'),
    ...itemsAt(
      sorted.map((key) => key.trim().replace(/^[-+]/, '')),
      'action',
      'sort',
    ),
  ]
  lintFields(index, action.store, names, fail)
  for (const { store, where } of action.parents)
    lintFields(index, store, keysAt(where, 'action', 'parent', 'where'), fail)
}

/** What is wrong with the steps after a placeholder's first. */
function unknownStep(
  agreement: AgreementModel,
  index: StoreIndex,
  name: string,
  isAnswer: boolean,
): Finding | undefined {
  const { action, auth, request } = agreement
  const [root = '', ...rest] = stepsOf(name)
  if (!rest.length || name.includes('[')) return undefined
  if (root === 'params' && !boundNames(agreement).includes(rest[0] as string))
    return [
      `The path has no parameter "${rest[0]}".`,
      request.path.keys.length ? suggest(rest[0], request.path.keys) : 'Add it to the path, or write a "where".',
    ]
  const store =
    root === 'user'
      ? auth?.store
      : root === 'record'
        ? action?.store
        : root === 'parent'
          ? action?.parents.at(-1)?.store
          : undefined
  return store ? unknownField(index, store, rest.join('.'), isAnswer) : undefined
}

function lintBindings(agreement: AgreementModel, index: StoreIndex, fail: Report): void {
  const { action, request, response } = agreement
  for (const [at, layer] of layersOf(agreement)) {
    for (const { names, path } of placeholdersIn(templatesOf(layer))) {
      const finding = unknownStep(agreement, index, names[0] as string, true)
      if (finding) fail([...at, ...path], ...finding)
    }
  }
  if (!action) return
  const { store: _, parents, ...keys } = action
  const values = Object.keys({ ...request.values, ...response.values })
  const roots = [...REQUEST_PARTS, 'user', ...(parents.length ? ['parent'] : []), ...boundNames(agreement), ...values]
  for (const { text, operation, names, path } of placeholdersIn({
    ...keys,
    parent: parents.map(({ where }) => ({ where })),
  })) {
    if (/^(random|unixtime)/.test(operation)) continue
    const name = names[0] as string
    const [root = ''] = stepsOf(name)
    // Each parent's conditions see the parent before it.
    const step = path[0] === 'parent' && root === 'parent' ? undefined : unknownStep(agreement, index, name, false)
    const finding: Finding | undefined = roots.includes(root)
      ? step
      : [`Nothing fills the placeholder ${text}.`, suggest(root, roots)]
    if (finding) fail(['action', ...path], ...finding)
  }
}

/** The reports take paths within the top-level entry. */
export function lintStores({ agreements, stores }: Contents, index: StoreIndex, fail: Report, warn: Report): void {
  for (const store of stores) {
    lintStore(store, index, below(fail, ...store.at))
    if (store.path === undefined) lintRecordValues(store, below(warn, ...store.at))
  }
  for (const agreement of agreements.filter(usesStore)) {
    const placed =
      (report: Report): Report =>
      (at, ...rest) =>
        report(placeOf(agreement, at), ...rest)
    const names = [...REQUEST_PARTS, 'user', ...Object.keys(linked(agreement, index).bindings ?? {})]
    lintPlaceholders(agreement, placed(agreement.action && !agreement.resource ? fail : warn), names)
    if (agreement.resource) continue
    lintConditions(agreement, index, placed(fail))
    lintBindings(agreement, index, placed(fail))
    lintConditionValues(agreement, index, names, placed(warn))
  }
}
