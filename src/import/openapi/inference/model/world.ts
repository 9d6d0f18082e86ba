/** All that inference has found out about an API. */

import { append } from '../../../../values/groups.ts'
import type { Api } from '../../api.ts'
import type { Route } from '../reading/route.ts'
import { camelOf, pluralOf, singularOf, stemOf, wordsOf } from '../reading/words.ts'
import { type Accounts, findAccounts, findRoles } from './accounts.ts'
import { findCollections } from './collections.ts'
import { findDerived } from './derived.ts'
import { Embedded } from './embedded.ts'
import { type Bond, findBonds, findToggles, type Toggle } from './joins.ts'
import { Kind } from './kind.ts'
import { Kinds } from './kinds.ts'
import { readLinks } from './links.ts'
import { spellAsMine } from './mine.ts'
import { CHILDREN, findRelations, parentIn } from './relations.ts'

export interface World {
  api: Api
  routes: Route[]
  kinds: Kinds
  accounts?: Accounts
  /** By the place of a nested path. */
  bonds: Map<string, Bond | undefined>
  toggles: Toggle[]
}

/** A schema that one operation alone shows, and that names no record, needs no store to agree with anything. */
function dropLoners(kinds: Kinds, routes: Route[]): void {
  const { all, byPlace } = kinds
  const parents = new Set(routes.map((route) => parentIn(route, kinds)))
  const targets = new Set([...all].flatMap(({ relations }) => relations.map(({ target }) => target)))
  for (const kind of all)
    if (kind.sightings < 2 && !kind.relations.length && !targets.has(kind) && !parents.has(kind)) all.delete(kind)
  for (const [place, kind] of byPlace) if (!all.has(kind)) byPlace.delete(place)
}

/** A store goes by the noun of its path. Namesakes are told apart by their parents, their schemas or their paths. */
function nameStores(kinds: Kinds, { conversion, options }: Api): void {
  const namesOf = (kind: Kind): string[] => {
    const { noun, routes, views, holder } = kind
    const [route] = routes
    const stem = views[0]?.name && stemOf(views[0].name)
    const above = (route && parentIn(route, kinds)?.noun) ?? holder?.noun
    const before = route?.segments.slice(0, -1).map((segment) => segment.noun) ?? []
    const whole = views[0]?.name && singularOf(wordsOf(views[0].name))
    const below = above && !noun.startsWith(above) ? `${above} ${noun}` : undefined
    const longer = [below, stem, ...before.map((_, at) => [...before.slice(-at - 1), noun].join(' ')), whole]
    // As `/books/latest`, whose last word is no noun.
    const isAdjective = route?.last.words === noun && !kind.isSingle && routes.every(({ verb }) => verb === 'list')
    const single = kind.isSingle && !above
    return [
      single
        ? route?.last.words
        : (isAdjective && stem) ||
          (CHILDREN.test(noun) && routes.every((one) => parentIn(one, kinds)) && below) ||
          noun,
      ...longer,
    ].flatMap((words) => (words ? camelOf(single || /\d$/.test(words) ? words : pluralOf(words)) : []))
  }
  const wanted = new Map([...kinds.all].map((kind) => [kind, namesOf(kind)]))
  const rivals = new Map<string, number>()
  for (const [name = ''] of wanted.values()) rivals.set(name, (rivals.get(name) ?? 0) + 1)
  const homes = new Map<string, Kind[]>()
  for (const [kind, [name = '']] of wanted)
    if (kind.routes.length && stemOf(kind.views[0]?.name ?? '') === kind.noun) append(homes, name, kind)
  const taken = new Set(options.taken)
  for (const name of taken) conversion.stores.take(name)
  for (const [kind, [plain = 'records', ...longer]] of [...wanted].sort(
    ([a], [b]) => Number(b === kinds.users) - Number(a === kinds.users),
  )) {
    const isMain =
      kind === kinds.users ||
      (homes.get(plain)?.length === 1 && homes.get(plain)?.[0] === kind) ||
      kind.routes.some(({ segments }) => segments.length === 1)
    const choices =
      rivals.get(plain) === 1 || isMain ? [plain, ...longer] : [...longer.filter((name) => !rivals.has(name)), plain]
    kind.name = conversion.stores.take([...choices, camelOf(`api ${plain}`)].find((name) => !taken.has(name)) ?? plain)
    taken.add(kind.name)
  }
}

export function worldOf(routes: Route[], api: Api): World {
  const kinds = new Kinds()
  const roles = findRoles(routes)
  const others = routes.filter((route) => !roles.has(route))
  findCollections(others, kinds)
  const accounts = findAccounts(roles, kinds)
  if (accounts) spellAsMine(kinds, accounts)
  const embedded = new Embedded(kinds)
  embedded.find(others)
  findRelations(kinds, embedded, readLinks(others, kinds, api))
  findDerived(kinds)
  dropLoners(kinds, others)
  const bonds = findBonds(kinds)
  const toggles = findToggles(others, kinds)
  // Someone must hold the credentials that `enforce` asks for, even where the API shows no users.
  if (api.options.enforce && routes.some(({ converted }) => converted.isSecured))
    kinds.users ??= kinds.add(new Kind('api client'))
  nameStores(kinds, api)
  return { api, routes, kinds, accounts, bonds, toggles }
}
