/** Gives numbers from 0 up to 1. */
export type Random = () => number

export function hash(text: string): number {
  let state = 0x811c9dc5
  for (let at = 0; at < text.length; at++) state = Math.imul(state ^ text.charCodeAt(at), 0x01000193)
  return state >>> 0
}

/** The same key gives the same numbers in every runtime. */
export function seeded(key: string): Random {
  let state = hash(key)
  return () => {
    state = (state + 0x9e3779b9) | 0
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b)
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35)
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32
  }
}

/** A whole number. Both bounds can come. */
export function between(random: Random, least: number, most: number): number {
  return Math.min(most, least + Math.floor(random() * (most - least + 1)))
}

export function pick<Item>(random: Random, items: ArrayLike<Item>): Item {
  return items[between(random, 0, items.length - 1)] as Item
}
