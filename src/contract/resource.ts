/** Reads a resource, which is shorthand for a store and the agreements of its six REST operations. */
import { type Fields, isFields, isText, listOf, own } from '../values/json.ts'
import { below, type Report } from '../values/report.ts'
import { readAgreement } from './agreement.ts'
import { explicitAnswers, isExplicit } from './explicit-resource.ts'
import { withFailures } from './failures.ts'
import { collection as COLLECTION } from './keys/resource.ts'
import { checkKeys } from './keys/section.ts'
import { readScenarios } from './layer.ts'
import type { ActionModel, AgreementModel, Layer, ResourceOperation, StoreModel, Surroundings, Verb } from './model.ts'
import { joinPaths } from './path.ts'
import { escapePath } from './path-syntax.ts'
import { parentKey, plainKey, singular } from './singular.ts'
import { storeOf, withCurrentKey } from './store.ts'

function readRecords(kept: Fields, around: Surroundings, report: Report, parent?: StoreModel): StoreModel {
  const written = String(kept.name ?? 'unnamed')
  const name = written.split('/').findLast(Boolean) as string
  const pathBelow = (base: string): string => joinPaths(base, escapePath(written)).replace(/\/$/, '')
  if (!parent) return { ...storeOf(kept, around, report), name, path: pathBelow(around.prefix) }

  const plain = plainKey(parent.name)
  const key = (kept.key as string | undefined) ?? (own(kept.fields, plain) ? plain : parentKey(parent.name))
  const keyed = (field: string, keys: Fields, here: Report): StoreModel =>
    storeOf(keys, around, here, { [field]: parent.fields.id })
  const nested = { name, path: pathBelow(`${parent.path}/:${key}`), parent: { store: parent, key } }
  if (kept.key || key === plain) return { ...keyed(key, kept, report), ...nested }
  const { fields, records } = keyed(plain, kept, () => {})
  const renamed = { ...nested, former: { key: plain, fields, records } }
  return {
    ...keyed(key, { ...kept, records: records?.map((one) => withCurrentKey(renamed, one)) }, report),
    ...renamed,
  }
}

/** The condition that ties a nested resource's records to the parent in the path. */
const linkOf = ({ parent }: StoreModel): Fields => (parent ? { [parent.key]: '{:parent.id}' } : {})

function parentsOf({ parent }: StoreModel): ActionModel['parents'] {
  if (!parent) return []
  const { store, key } = parent
  return [...parentsOf(store), { store, where: { id: `{:params.${key}}`, ...linkOf(store) } }]
}

function formerPath({ parent, former }: StoreModel, path: string): string {
  if (!parent) return path
  return formerPath(parent.store, former ? path.replace(`/:${parent.key}/`, `/:${former.key}/`) : path)
}

const RECORD: Layer = { status: 200, body: '{:record}' }
const OPERATIONS: [ResourceOperation, Verb, method: string, title: string, Layer][] = [
  ['list', 'list', 'GET', 'List', { status: 200, headers: { 'x-total-count': '{:total}' }, body: '{:records}' }],
  ['create', 'create', 'POST', 'Create', { ...RECORD, status: 201, headers: { location: '{:location}' } }],
  ['get', 'read', 'GET', 'Get', RECORD],
  ['replace', 'update', 'PUT', 'Replace', RECORD],
  ['patch', 'update', 'PATCH', 'Update', RECORD],
  ['delete', 'remove', 'DELETE', 'Delete', { status: 204 }],
]

/** As in "List blog posts" and "Create a blog post". */
function objectOf(verb: Verb, name: string): string {
  const words = name.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replace(/[-_]+/g, ' ')
  const one = singular(words)
  if (verb === 'list') return one === words ? `${words} items` : words
  return `${/^([aeio]|u(?!s[ea]|ni|rl))/i.test(one) ? 'an' : 'a'} ${one === words ? `${one} item` : one}`
}

function operationsOf(store: StoreModel, only: unknown, around: Surroundings, report: Report): AgreementModel[] {
  const offered = OPERATIONS.filter(([, verb]) => only === undefined || listOf(only).includes(verb))
  return offered.flatMap(([operation, verb, method, title, response]) => {
    const onRecord = verb !== 'list' && verb !== 'create'
    const path = onRecord ? `${store.path}/:id` : (store.path as string)
    const request = { method: method === 'GET' ? ['GET', 'HEAD'] : method, path }
    const action: ActionModel = {
      verb,
      store,
      parents: parentsOf(store),
      where: verb === 'create' ? {} : { ...(onRecord && { id: '{:params.id}' }), ...linkOf(store) },
      set: linkOf(store),
      replace: operation === 'replace',
      fromQuery: true,
    }
    const former = formerPath(store, path)
    return listOf(readAgreement({ request, response: {} }, { ...around, prefix: '' }, report)).map((made) => ({
      ...made,
      id: `${method} ${path}`,
      formerId: former === path ? undefined : `${method} ${former}`,
      title: `${title} ${objectOf(verb, store.name)}`,
      response,
      action,
      resource: { store, operation },
    }))
  })
}

/** Gives the agreements, and adds the stores to `stores`. */
function readTree(
  written: unknown,
  around: Surroundings,
  stores: StoreModel[],
  report: Report,
  parent?: StoreModel,
): AgreementModel[] {
  const options = isText(written) ? { name: written } : written
  if (!isFields(options) || options.name == null || around.prefix.length > 2000) {
    report([], 'The resource has no "name".', 'Write resource: { name: todos }')
    return []
  }
  const kept = checkKeys(options, COLLECTION, report)
  const children = (prefixOf: (child: unknown) => string, above?: StoreModel): AgreementModel[] =>
    listOf(options.resource).flatMap((child, at) => {
      const here = Array.isArray(options.resource) ? below(report, 'resource', at) : below(report, 'resource')
      return readTree(child, { ...around, prefix: prefixOf(child) }, stores, here, above)
    })
  if (isExplicit(options)) {
    // These keep the plain key, since their values and placeholders use it by name.
    const name = String(kept.name)
    const prefix = joinPaths(parent ? `${parent.path}/:${plainKey(parent.name)}` : around.prefix, escapePath(name))
    const prefixOf = (child: unknown): string => {
      const id = String(own(child, 'id') ?? '*')
      return `${prefix}/${id === '*' ? `:${plainKey(name)}` : escapePath(id)}`
    }
    return [...explicitAnswers(options, { ...around, prefix }, report), ...children(prefixOf)]
  }
  const store = readRecords(kept, { ...around, at: [...around.at, 'resource'] }, report, parent)
  stores.push(store)
  return [...operationsOf(store, kept.only, around, report), ...children(() => store.path as string, store)]
}

export function readResource(
  entry: Fields,
  around: Surroundings,
  stores: StoreModel[],
  report: Report,
): AgreementModel[] {
  // A scenario such as `missing: { body: [] }` keeps its 200, so it is no failure.
  const scenarios = withFailures(readScenarios(entry.scenarios, report), around, ({ status }) => Number(status) >= 400)
  const description = entry.description?.toString()
  const trees = listOf(entry.resource ?? {}).flatMap((tree) =>
    readTree(tree, around, stores, below(report, 'resource')),
  )
  return trees.map((agreement) => ({ ...agreement, description, ...scenarios, generated: true }))
}
