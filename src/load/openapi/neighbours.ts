/** Lets what is inferred from a description give way to the stores and the sign-in that stand around it. */
import { type Fields, listOf, own } from '../../values/json.ts'
import { type Description, entriesOf } from './description.ts'

const nameOf = (entry: unknown): unknown => own(own(entry, 'store'), 'name')

/** Each entry that is no namespace, with whether a namespace around it has an `auth`. */
function leavesOf(entries: unknown[], hasAuth = false): [unknown, boolean][] {
  return entries.flatMap((entry) => {
    const inner = own(entry, 'contracts')
    return inner ? leavesOf(listOf(inner), hasAuth || !!own(entry, 'auth')) : [[entry, hasAuth]]
  })
}

export interface Fitted {
  descriptions: Description[]
  /** The entries of each description that had to be expanded again, each with the one that takes its place. */
  replacements: Map<unknown, Fields | undefined>
}

export async function fitDescriptions(entries: object[], descriptions: Description[]): Promise<Fitted> {
  const leaves = new Map(descriptions.length ? leavesOf(entries) : [])
  const inferred = new Set<unknown>(descriptions.flatMap(({ stores }) => stores))
  const taken = new Set(
    [...leaves.keys()].flatMap((entry) => (inferred.has(entry) ? [] : (nameOf(entry) ?? []))).map(String),
  )
  const fitted: Fitted = { descriptions: [], replacements: new Map() }
  for (const first of descriptions) {
    const before = entriesOf(first)
    const hasSignIn = !!leaves.get(before[0])
    const clashes = first.stores.some((store) => taken.has(String(nameOf(store))))
    const description = clashes || hasSignIn ? await first.among({ taken: [...taken], hasSignIn }) : first
    for (const [at, entry] of description === first ? [] : entriesOf(description).entries())
      fitted.replacements.set(before[at], entry)
    for (const store of description.stores) taken.add(String(nameOf(store)))
    fitted.descriptions.push(description)
  }
  return fitted
}
