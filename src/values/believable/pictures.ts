/**
 * Pictures as `data:` addresses. Those show with no network, in every runtime and from any origin, and they stay right
 * in a record that is saved.
 */
import { type Field, inTurn, wordsOf } from './field.ts'
import { isPerson } from './subjects.ts'

export const IMAGE: RegExp = /\b(image|img|avatar|photo|picture|pic|thumbnail|logo|icon|cover|banner|poster)s?\b/
/** Addresses that an image has, and that lead to no picture. */
const OTHER_LINKS = /\b(html|web|page|api|upload|author|license|source page|self|next|prev|previous|website|homepage)\b/

const TONES = [
  ['#bdf', '#469'],
  ['#cec', '#385'],
  ['#fdb', '#b62'],
  ['#dcf', '#75b'],
  ['#fcc', '#b44'],
  ['#bee', '#288'],
  ['#eeb', '#883'],
]

export const isPicture = ({ owner, name }: Field): boolean =>
  IMAGE.test(wordsOf(name)) || (IMAGE.test(wordsOf(owner)) && !OTHER_LINKS.test(wordsOf(name)))

/** In Base64, which needs no quoting in CSS's `url()`. */
const address = (size: string, ground: string, rest: string): string =>
  `data:image/svg+xml;base64,${btoa(`<svg xmlns="http://www.w3.org/2000/svg" ${size} style="background:${ground}"${rest}`)}`

/** The best first. Each is shorter than the one before, for columns of 255 and of 200 characters. */
export function picturesFor(field: Field): string[] {
  const words = wordsOf(field.name)
  const [ground, ink] = inTurn(TONES, field) as [string, string]
  const isPortrait = /\bavatar/.test(words) || (isPerson(field.owner) && !/\b(cover|banner)/.test(words))
  const isSquare = isPortrait || /\b(logo|icon)/.test(words)
  const size = isSquare ? 'width="96" height="96"' : 'width="640" height="480"'
  const path = isPortrait
    ? 'M48 18a9 9 0 000 36 9 9 0 000-36M14 96a9 9 0 0168 0'
    : isSquare
      ? 'M48 18 78 48 48 78 18 48'
      : 'M0 480 230 170 390 390 480 280 640 480'
  return [address(size, ground, `><path d="${path}" fill="${ink}"/></svg>`), address(size, ink, '/>')]
}
