/** A link carries scenarios, pins, the seed and the user: names only, never a body or code. */
import type { MockState } from '../../mock/types.ts'

const KEYS = ['entente', 'entente-pin', 'entente-seed', 'entente-user'] as const
const [SCENARIOS, PIN, SEED, USER] = KEYS
const NOBODY = 'nobody'

export function readLink(search: string): Partial<MockState> | undefined {
  const query = new URLSearchParams(search)
  if (!KEYS.some((key) => query.has(key))) return undefined
  // A scenario's name has no comma, and an id may have any character.
  const pins = query.getAll(PIN).map((pin) => [pin.slice(pin.indexOf(',') + 1), pin.split(',', 1)[0]])
  const names = query.getAll(SCENARIOS).flatMap((list) => list.split(',').map((name) => name.trim()))
  const [, store, id] = /^(.+?),(.+)$/s.exec(query.get(USER) ?? '') ?? []
  return {
    user: store && id ? { store, id } : query.get(USER) === NOBODY ? null : undefined,
    scenarios: query.has(SCENARIOS) ? names.filter(Boolean) : undefined,
    pins: Object.fromEntries(pins),
    seed: query.get(SEED) ?? undefined,
  }
}

/** The app's own parameters stay exactly as they are written. */
export function writeLink(href: string, { scenarios, pins, seed, user }: MockState): string {
  const url = new URL(href)
  const text = (value: string): string => new URLSearchParams({ _: value }).toString().slice(2)
  url.search = [
    ...url.search
      .slice(1)
      .split('&')
      .filter((pair) => pair && !KEYS.includes(pair.split('=', 1)[0] as never)),
    `${SCENARIOS}=${scenarios.map(text).join()}`,
    ...Object.entries(pins).map(([id, name]) => `${PIN}=${text(name)},${text(id)}`),
    `${SEED}=${text(String(seed))}`,
    ...(user === undefined ? [] : [`${USER}=${user ? `${text(user.store)},${text(String(user.id))}` : NOBODY}`]),
  ].join('&')
  return url.href
}
