/**
 * Infers from a description the model that a person could write: stores, references, actions and sign-in. `reading`
 * takes operations and schemas apart, `model` finds the kinds of record in them, and `writing` gives the contract's keys.
 */

import { type Fields, listOf } from '../../../values/json.ts'
import type { Converted } from '../agreement.ts'
import type { Api } from '../api.ts'
import { worldOf } from './model/world.ts'
import { routeOf } from './reading/route.ts'
import { Shapes } from './reading/shapes.ts'
import { formerNames } from './released.ts'
import { AuthWriter } from './writing/auth.ts'
import { writeCollection } from './writing/collections.ts'
import { writeOther, writeToggle } from './writing/others.ts'
import { writeAccounts } from './writing/sign-in.ts'
import { storeOf } from './writing/store.ts'

/** Gives the operations their `action` and `auth`, and returns the `store` entries. */
export function inferState(operations: Converted[], api: Api): Fields[] {
  const shapes = new Shapes(api.schemas.root)
  const world = worldOf(
    operations.flatMap((one) => routeOf(one, shapes, api) ?? []),
    api,
  )
  const { kinds, accounts, toggles, routes } = world
  if (accounts) writeAccounts(accounts, world)
  for (const toggle of toggles) writeToggle(toggle, world)
  for (const kind of kinds.all) writeCollection(kind, world)
  const isOwn = new Set([...[...kinds.all].flatMap((kind) => kind.routes), ...(accounts?.roles.keys() ?? [])])
  const others = routes.filter((route) => !route.converted.agreement.action && !isOwn.has(route))
  for (const route of others) writeOther(route, world)
  new AuthWriter(operations, world).writeAll()

  const shown = others.flatMap(({ converted }) =>
    listOf<Fields>(converted.agreement.action).map((step) => step.list ?? step.read),
  )
  const needed = new Set([
    ...shown,
    ...[...kinds.all].flatMap(({ relations }) => relations.map(({ target }) => target.name)),
  ])
  const former = formerNames(world)
  return [...kinds.all].map((kind) => storeOf(kind, needed.has(kind.name), former.get(kind), world))
}
