import type { Refusal } from '../../files/origins.ts'
import type { Fields } from '../../values/json.ts'
import type { Inliner } from '../entries/inline.ts'
import type { References } from '../entries/references.ts'

/** What the loader lends to the expansion of one description. */
export interface Reading {
  references: References
  inliner: Inliner
  /** Gives an entry its place in the files. */
  place(entry: Fields): void
  refuse(refusal: Refusal): void
}
