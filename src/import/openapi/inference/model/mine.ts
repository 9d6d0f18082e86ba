/** Finds the paths that are about the signed-in user's own records, and spells them all as `/me/…`. */
import type { Route, Segment } from '../reading/route.ts'
import type { Accounts } from './accounts.ts'
import type { Kind } from './kind.ts'
import type { Kinds } from './kinds.ts'
import { isOwnNoun } from './relations.ts'

const ME: Segment = { words: 'me', noun: 'me', parameters: [], place: '/me' }
const PERSONAL = /^(cart|basket|bag|wishlist)$/

function respell(route: Route, segments: Segment[]): void {
  route.segments = segments
  route.last = segments.at(-1) as Segment
}

/** As `/favorites` and `/favorites/{productId}`: a list of a kind under another name, from which a DELETE takes one. */
const isSelection = (kind: Kind, { last }: Route): boolean =>
  !isOwnNoun(kind, last.noun) &&
  last.place !== kind.routes[0]?.last.place &&
  kind.routes.some((one) => one.last.place === last.place && one.verb === 'remove' && one.key)

export function spellAsMine(kinds: Kinds, { roles }: Accounts): void {
  const places = new Set([...roles].flatMap(([{ last }, role]) => (role === 'me' ? `${last.place} ${last.words}` : [])))
  for (const kind of roles.size ? kinds.all : []) {
    for (const route of kind.routes) {
      const { segments, last } = route
      const above = segments.slice(0, -1)
      // In `/user/repos`, `/user` is the signed-in user, though `/users` has the same place.
      const isMe = (one: Segment): boolean => !one.parameters.length && places.has(`${one.place} ${one.words}`)
      const personal = segments.findIndex((one) => PERSONAL.test(one.noun) && kinds.byPlace.get(one.place)?.isSingle)
      if (above.some(({ noun, parameters }) => parameters.length || /^(me|my)$/.test(noun))) continue
      if (above.some(isMe)) respell(route, [ME, ...segments.slice(above.findIndex(isMe) + 1)])
      else if (personal >= 0) respell(route, [ME, ...segments.slice(personal)])
      else if (/^(me|mine|my( .+)?)$/.test(last.words) && route.verb === 'list')
        respell(route, [ME, { ...last, noun: kind.noun }])
      else if (isSelection(kind, route)) respell(route, [ME, last])
    }
  }
}
