/** Reads a resource, which is shorthand for a store and the agreements of its six REST operations. */
import type { StoreDefinition } from '../records/definition.ts'
import type { Step, Verb } from '../records/steps/step.ts'
import { canonical, type Fields, isFields, isText, listOf, own } from '../values/json.ts'
import { below, type Report } from '../values/report.ts'
import { readAgreement } from './agreement.ts'
import { explicitAnswers, isExplicit } from './explicit-resource.ts'
import { withFailures } from './failures.ts'
import { formerParentKey, migrateRecord } from './former-keys.ts'
import { collection as COLLECTION } from './keys/resource.ts'
import { checkKeys } from './keys/section.ts'
import type { AgreementModel, DeclaredStore, OverlayModel, Surroundings } from './model.ts'
import { readScenarios } from './overlay.ts'
import { joinPaths } from './path.ts'
import { escapePath } from './path-syntax.ts'
import { parentKey, singular } from './singular.ts'
import { storeOf } from './store.ts'

/** A file that names the parent by its former key, as a field or a placeholder, keeps that key. */
function keyBelow(parentName: string, written: unknown): string {
  const former = formerParentKey(parentName)
  return new RegExp(`[":]${former}["}]`).test(canonical(written) ?? '') ? former : parentKey(parentName)
}

function readRecords(kept: Fields, around: Surroundings, report: Report, parent?: DeclaredStore): DeclaredStore {
  const written = String(kept.name ?? 'unnamed')
  const name = written.split('/').findLast(Boolean) as string
  const pathBelow = (base: string): string => joinPaths(base, escapePath(written)).replace(/\/$/, '')
  if (!parent) return { ...storeOf(kept, around, report), name, path: pathBelow(around.prefix) }

  const field = (kept.key as string | undefined) ?? keyBelow(parent.name, kept.fields)
  const records = (kept.records as Fields[] | undefined)?.map((one) =>
    kept.key ? one : migrateRecord(one, parent.name, field),
  )
  const path = pathBelow(`${parent.path}/:${field}`)
  return { ...storeOf({ ...kept, records }, around, report), name, path, parent: { store: parent, field } }
}

/** The condition that ties a nested resource's records to the parent in the path. */
const linkOf = ({ parent }: StoreDefinition): Fields =>
  parent ? { [parent.field]: `{:parent.${parent.store.primaryKey}}` } : {}

function parentSteps({ parent }: StoreDefinition): Step[] {
  if (!parent) return []
  const { store, field } = parent
  const where = { [store.primaryKey]: `{:params.${field}}`, ...linkOf(store) }
  return [...parentSteps(store), { verb: 'read', store, where, as: 'parent', isParent: true, at: [] }]
}

/** A field of the same name filters, so each setting also goes by its name after an underscore. */
const inQuery = (...names: string[]): string[] =>
  names.flatMap((name) => (name[0] === '_' ? name : [`_${name}`, name])).map((name) => `{:query.${name}}`)

const EMBED = { embed: inQuery('_embed', '_expand') }
const LIST: Partial<Step> = {
  filter: '{:query}',
  search: { text: '{:query.q}' },
  sort: inQuery('sort'),
  order: inQuery('order'),
  page: inQuery('page'),
  limit: inQuery('limit', 'per_page'),
  offset: inQuery('offset', '_start'),
  end: inQuery('_end'),
  ...EMBED,
}

const RECORD: OverlayModel = { status: 200, body: '{:record}' }
const OPERATIONS: [Verb, method: string, title: string, OverlayModel, Partial<Step>?][] = [
  ['list', 'GET', 'List', { status: 200, headers: { 'x-total-count': '{:total}' }, body: '{:records}' }, LIST],
  ['create', 'POST', 'Create', { ...RECORD, status: 201, headers: { location: '{:location}' } }],
  ['read', 'GET', 'Get', RECORD, EMBED],
  ['update', 'PUT', 'Replace', RECORD, { replace: true }],
  ['update', 'PATCH', 'Update', RECORD],
  ['remove', 'DELETE', 'Delete', { status: 204 }],
]

/** As in "List blog posts" and "Create a blog post". */
function objectOf(verb: Verb, name: string): string {
  const words = name.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replace(/[-_]+/g, ' ')
  const one = singular(words)
  if (verb === 'list') return one === words ? `${words} items` : words
  return `${/^([aeio]|u(?!s[ea]|ni|rl))/i.test(one) ? 'an' : 'a'} ${one === words ? `${one} item` : one}`
}

function operationsOf(store: DeclaredStore, only: unknown, around: Surroundings, report: Report): AgreementModel[] {
  const offered = OPERATIONS.filter(([verb]) => only === undefined || listOf(only).includes(verb))
  return offered.flatMap(([verb, method, title, response, keys]) => {
    const onRecord = verb !== 'list' && verb !== 'create'
    const path = onRecord ? `${store.path}/:id` : (store.path as string)
    const request = { method: method === 'GET' ? ['GET', 'HEAD'] : method, path }
    const step: Step = {
      verb,
      store,
      at: [],
      where:
        verb === 'create' ? undefined : { ...(onRecord && { [store.primaryKey]: '{:params.id}' }), ...linkOf(store) },
      set: verb === 'create' || verb === 'update' ? linkOf(store) : undefined,
      ...keys,
    }
    return listOf(readAgreement({ request, response: {} }, { ...around, prefix: '' }, report)).map((made) => ({
      ...made,
      id: `${method} ${path}`,
      title: `${title} ${objectOf(verb, store.name)}`,
      response,
      action: [...parentSteps(store), step],
    }))
  })
}

/** Gives the agreements, and adds the stores to `stores`. */
function readTree(
  written: unknown,
  around: Surroundings,
  stores: DeclaredStore[],
  report: Report,
  parent?: DeclaredStore,
): AgreementModel[] {
  const options = isText(written) ? { name: written } : written
  if (!isFields(options) || options.name == null || around.prefix.length > 2000) {
    report([], 'The resource has no "name".', 'Write resource: { name: todos }')
    return []
  }
  const kept = checkKeys(options, COLLECTION, report)
  const children = (prefixOf: (child: unknown) => string, above?: DeclaredStore): AgreementModel[] =>
    listOf(options.resource).flatMap((child, at) => {
      const here = Array.isArray(options.resource) ? below(report, 'resource', at) : below(report, 'resource')
      return readTree(child, { ...around, prefix: prefixOf(child) }, stores, here, above)
    })
  if (isExplicit(options)) {
    const name = String(kept.name)
    const prefix = joinPaths(
      parent ? `${parent.path}/:${keyBelow(parent.name, options)}` : around.prefix,
      escapePath(name),
    )
    const prefixOf = (child: unknown): string => {
      const id = String(own(child, 'id') ?? '*')
      return `${prefix}/${id === '*' ? `:${keyBelow(name, child)}` : escapePath(id)}`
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
  stores: DeclaredStore[],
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
