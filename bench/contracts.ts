import type { Agreement } from 'entente'

export function agreement(n: number, path = `/api/things${n}/:id`): Agreement {
  return { request: { path }, response: { body: { n, id: '{:id}', name: 'A thing', tags: ['a', 'b'] } } }
}

export const agreements = (count: number, path?: (n: number) => string): Agreement[] =>
  Array.from({ length: count }, (_, n) => agreement(n, path?.(n)))

/** Spreads the requests evenly over the agreements. */
export const spread = (turn: number, count: number): number => (turn * 7919) % count

export const yamlOf = (n: number, answer = n): string =>
  `request:\n  path: /api/things${n}/:id\nresponse:\n  body:\n    n: ${answer}\n    id: '{:id}'\n    name: A thing\n    tags: [a, b]\n`

export const yamlFiles = (count: number): Record<string, string> =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`contracts/things${n}.yaml`, yamlOf(n)]))
