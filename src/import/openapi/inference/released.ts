/**
 * The names that version 0.1 gave to the stores of a description, under which browsers have saved records. It found
 * one collection for each path, and numbered namesakes in the order below. This must not follow later inference.
 */
import { append } from '../../../values/groups.ts'
import type { Fields } from '../../../values/json.ts'
import { Names, variableName } from '../../names.ts'
import type { Kind } from './model/kind.ts'
import type { World } from './model/world.ts'
import type { Route } from './reading/route.ts'
import { wordsOf } from './reading/words.ts'

interface Member {
  route: Route
  verb: string
  hasKey: boolean
  /** The steps before the record's own. */
  scope: string[]
}

function memberOf(route: Route): Member | undefined {
  const { method, subject, converted } = route
  const steps = converted.agreement.request.path
    .replace(/\\?\.json$/, '')
    .split('/')
    .filter(Boolean)
  const hasKey = !!steps.at(-1)?.startsWith(':')
  const as = (verb: string): Member => ({ route, verb, hasKey, scope: hasKey ? steps.slice(0, -1) : steps })
  if (method === 'GET') return subject?.isList ? { route, verb: 'list', hasKey: false, scope: steps } : as('read')
  if (method === 'DELETE') return hasKey ? as('remove') : subject && as('read')
  if (subject?.isList || !['POST', 'PUT', 'PATCH'].includes(method)) return undefined
  return as(method === 'POST' && !hasKey ? 'create' : 'update')
}

const nounOf = (steps: string[]): string => wordsOf(steps.findLast((step) => !step.startsWith(':')) ?? 'records')

/** Each store's name, with the operations that used it. */
function releasedStores(routes: Route[]): [string, Member[]][] {
  const groups = new Map<string, Member[]>()
  for (const member of routes.flatMap((one) => memberOf(one) ?? []))
    append(groups, member.scope.map((step) => (step.startsWith(':') ? '{}' : step)).join('/'), member)
  const stores = new Map<string, Member[]>()
  for (const [path, all] of [...groups].sort(([a], [b]) => Number(a.includes('{}')) - Number(b.includes('{}')))) {
    const isPlural = all.some(({ hasKey, verb }) => hasKey || verb === 'list')
    const members = all.filter(({ hasKey, verb }) => !isPlural || hasKey || verb !== 'read')
    const answering = ['read', 'list', 'create', 'update'].map((verb) =>
      members.find((one) => one.verb === verb && one.route.subject),
    )
    const record = answering.find(Boolean)?.route.subject?.shape
    const isSingle =
      members.some(({ route }) => route.method === 'GET') && members.some(({ verb }) => verb === 'update')
    if (!record || members.length < 2 || !(isPlural || isSingle)) continue
    const named = record.name && isPlural ? `${nounOf(all[0]?.scope ?? [])} ${record.name}` : path
    const kind = path.includes('{}') && !stores.has(named) ? path : named
    stores.set(kind, [...(stores.get(kind) ?? []), ...members])
  }
  const names = new Names('')
  return [...stores.values()].map((members) => [names.take(variableName(nounOf(members[0]?.scope ?? []))), members])
}

/** The hidden fields that stood for a path's parameters, each with the field that does now. */
function renamedFields(kind: Kind, members: Member[], { bonds }: World): Fields {
  const fields: Fields =
    !members.some(({ hasKey }) => hasKey) || kind.hidden.has('_key') || kind.lookups.length || kind.fields.has(kind.key)
      ? {}
      : { _key: kind.key }
  for (const { route, scope } of members) {
    const bond = bonds.get(route.last.place)
    const key = route.segments.at(-2)?.parameters.at(-1)
    if (!bond || !('toParent' in bond) || !key || bond.toParent.many) continue
    const { field, target, shown } = bond.toParent
    if (shown && wordsOf(field) === `${route.segments.at(-2)?.noun} id`) continue
    const named = target.fieldNamedBy(key) ?? target.key
    fields[`_${variableName(nounOf(scope.slice(0, -1)))}`] = named === target.key ? field : `${field}.${named}`
  }
  return fields
}

/** The key `formerly` of each store that had another name, or other hidden fields. */
export function formerNames(world: World): Map<Kind, unknown[]> {
  const { kinds, accounts, routes } = world
  const owners = new Map([...kinds.all].flatMap((kind) => kind.routes.map((route) => [route, kind] as const)))
  for (const route of accounts?.roles.keys() ?? []) owners.set(route, kinds.users as Kind)
  const former = new Map<Kind, { name: string; fields: Fields }[]>()
  for (const [name, members] of releasedStores(routes)) {
    const kind = members.map(({ route }) => owners.get(route)).find(Boolean)
    if (kind) append(former, kind, { name, fields: renamedFields(kind, members, world) })
  }
  const shortest = ({ name, fields }: { name: string; fields: Fields }): unknown =>
    Object.keys(fields).length ? { name, fields } : name
  const written = [...former].map(([kind, all]) => [kind, all.map(shortest)] as const)
  return new Map(written.filter(([kind, all]) => all.length > 1 || all[0] !== kind.name))
}
