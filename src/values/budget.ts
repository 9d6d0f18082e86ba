/**
 * One budget for all that is generated for an answer, so that no input needs a limit of its own. Generation never
 * waits, which lets the open budget be a global and not an argument of every generator.
 */
import { LimitError, limits } from './limits.ts'

/** So many characters of text cost as much as one value. */
const CHARACTERS = 32

/** What the answers of one batch, or the trial answers of one load, may generate together. */
export class SharedBudget {
  readonly name: string
  readonly size: number
  left: number

  constructor(name: string, size: number) {
    this.name = name
    this.left = this.size = size
  }
}

interface Budgets {
  own?: { left: number; spent: number }
  shared?: SharedBudget
}

/** In Node each lazy library is a bundle with its own copy of this module, and all must see the same budgets. */
const open: Budgets = ((globalThis as Record<symbol, Budgets>)[Symbol.for('entente.budgets')] ??= {})

/** Whether the answer was refused only because of the others in its batch or load. */
export const isPastSharedBudget = (thrown: unknown): boolean => thrown instanceof Error && thrown.cause === 'shared'

const fresh = (): Budgets['own'] => ({ left: limits.generated, spent: 0 })

function within<Result>(budgets: Budgets, work: () => Result): Result {
  const { own, shared } = open
  Object.assign(open, budgets)
  try {
    return work()
  } finally {
    Object.assign(open, { own, shared })
  }
}

/** Runs `work` under the budget that is open, or else under a new one. */
export const withBudget = <Result>(work: () => Result): Result => (open.own ? work() : within({ own: fresh() }, work))

/** For what must come out the same whichever request asks for it first, such as the first records of a store. */
export const withOwnBudget = <Result>(work: () => Result): Result => within({ own: fresh(), shared: undefined }, work)

/** Each answer that `work` makes has its own budget, and also draws on `budget`. */
export const withSharedBudget = <Result>(budget: SharedBudget | undefined, work: () => Result): Result =>
  within({ shared: budget }, work)

/** Throws a LimitError if this many more values would not fit. */
export function expectValues(values: number): void {
  const { own, shared } = open
  if (own && values > own.left)
    throw new LimitError(`it generates more than ${limits.generated} values, which is the limit`)
  if (shared && values > shared.left)
    throw new LimitError(`its ${shared.name} generates more than ${shared.size} values, which is the limit`, {
      cause: 'shared',
    })
}

/** Throws a LimitError when the budget is used up. */
export function spend(values = 1): void {
  const { own, shared } = open
  if (!own) return
  expectValues(values)
  own.left -= values
  own.spent += values
  if (shared) shared.left -= values
}

export const spendOnText = (text: string): void => spend(text.length / CHARACTERS)

/** Widens the open budget for one record that a contract or an app has asked for, so that large stores stay possible. */
export function allowRecord(): void {
  if (open.own) open.own.left += limits.perRecord
}

/** For the checks of a load. It is larger than one answer's, so that an answer which is too large is named as such. */
export const loadBudget = (): SharedBudget => new SharedBudget('load', 2 * limits.generated)

/** Widens a load's budget for one more answer to try, so that answers of a usual size are checked however many there are. */
export function allowTrial(): void {
  if (open.shared) open.shared.left += limits.perTrial
}

/** Stops counting once past `most`, since an object may be shared by many parts of the value. */
function sizeOf(value: unknown, most: number): number {
  if (typeof value === 'string') return 1 + value.length / CHARACTERS
  if (typeof value !== 'object' || value === null) return 1
  let size = 1
  for (const item of Array.isArray(value) ? value : Object.values(value)) {
    size += sizeOf(item, most - size)
    if (size > most) break
  }
  return size
}

/** Makes a value that is one of many, such as a row. What it only copies or shares is paid for too. */
export function counted<Value>(make: () => Value): Value {
  const budget = open.own
  if (!budget) return make()
  const before = budget.spent
  const value = make()
  const paid = budget.spent - before
  spend(Math.max(0, sizeOf(value, budget.left + paid) - paid))
  return value
}

/** After this many values, the items of a list so far say enough of what the others will cost. */
const SAMPLE = 5000

/** For a list of `count` items: call the result before each item. It refuses early where they clearly cannot all fit. */
export function pacing(count: number): (made: number) => void {
  const start = open.own?.spent ?? 0
  return (made) => {
    const spent = (open.own?.spent ?? 0) - start
    // Half of the estimate, since the first items may be larger than the rest.
    if (made > 2 && spent > SAMPLE) expectValues(((spent / made) * (count - made)) / 2)
  }
}

export function repeated<Item>(count: number, make: (at: number) => Item): Item[] {
  const keepPace = pacing(count)
  return Array.from({ length: count }, (_, at) => {
    keepPace(at)
    return counted(() => make(at))
  })
}
