/**
 * Each generated object is a type and a number, and its values follow from those two. Relations are arithmetic on the
 * numbers, chosen so that they hold both ways: each of a user's posts has that user as its author.
 */
import { hash } from '../../random.ts'

/** The first objects of a type share out the others among them. */
const OWNERS = 5
/** A later owner has its own block of this many numbers. */
const BLOCK = 1000
/** The most rows of a connection. */
export const LONGEST = 100
const FIRST_CREATED = OWNERS * LONGEST
/** An id may be an Int, which has 32 bits. */
const LARGEST = 2_000_000_000

/** The numbers of the objects that mutations create lie between those of the first owners' rows and the blocks. */
export const createdNumber = (count: number): number => FIRST_CREATED + count

/** For an object that an argument names, and that no list has. */
export const foreignNumber = (name: string): number => 100_000 + (hash(name) % 900_000)

/** The number of a row in a list of this owner's. */
export function rowNumber(owner: number, position: number): number {
  return owner <= OWNERS ? owner + OWNERS * position : (owner * BLOCK + position + 1) % LARGEST
}

/** The inverse of `rowNumber`. */
export function ownerNumber(row: number): number {
  return row > BLOCK * (OWNERS + 1) && row % BLOCK ? Math.floor(row / BLOCK) : ((row - 1) % OWNERS) + 1
}

/** Which name, city and so on an object gets. Neighbours in a list differ. */
export function turnOf(number: number): number {
  if (number <= FIRST_CREATED) return number - 1
  const isInBlock = number > BLOCK && number % BLOCK <= LONGEST
  return isInBlock ? (number % BLOCK) + (Math.floor(number / BLOCK) % 7) : number % 11
}
