/** Made-up text. */
import { between, pick, type Random } from './random.ts'

export function uuid(random: Random): string {
  return 'xxxxxxxx-xxxx-4xxx-vxxx-xxxxxxxxxxxx'.replace(/[xv]/g, (slot) =>
    pick(random, slot === 'x' ? '0123456789abcdef' : '89ab'),
  )
}

const WORDS = (
  'amber autumn basket bright canvas cedar clear copper daily early field garden gentle harbour island ' +
  'journey kettle lantern letter market meadow morning north orchard paper pebble quiet river season ' +
  'silver simple stone summer table timber valley velvet window winter yellow'
).split(' ')

export function words(random: Random, count: number): string {
  return Array.from({ length: count }, () => pick(random, WORDS)).join(' ')
}

export function sentence(random: Random): string {
  return `${words(random, between(random, 5, 10)).replace(/./, (first) => first.toUpperCase())}.`
}
