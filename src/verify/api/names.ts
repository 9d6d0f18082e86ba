/** What the names of parameters and fields say about the records that they point at. */
import { singular } from '../../contract/singular.ts'
import { wordsOf } from '../../values/believable/field.ts'

/** `userName`, `user_name` and `username` are all one name. */
export const squashed = (name: string): string => wordsOf(name).replaceAll(' ', '')

export const isIdName = (name: string): boolean => /(^| )(id|uuid|guid|pk)s?$/.test(wordsOf(name))

/** The kind of record that a name speaks of: `user` for `users`, `userId`, `user_ids` and `username`. */
export function nounOf(name: string): string {
  const noun = wordsOf(name).replace(/(^| )(id|uuid|guid|pk|slug)s?$|(?<=.) ?name$/, '')
  return singular(noun.replaceAll(' ', ''))
}

export function isPlural(word: string): boolean {
  const last = wordsOf(word).split(' ').at(-1) as string
  return last.length > 2 && singular(last) !== last
}
