/**
 * One budget for all that is generated for an answer, so that no input needs a limit of its own. Generation never
 * waits, which lets the open budget be a variable of this module and not an argument of every generator.
 */
import { LimitError, limits } from './limits.ts'

/** So many characters of text cost as much as one value. */
const CHARACTERS = 32

/** What the answers of one batch, or the trial answers of one load, may generate together. */
export class SharedBudget {
  readonly name: string
  left: number

  constructor(name: string, size: number = limits.generated) {
    this.name = name
    this.left = size
  }
}

export class SharedLimitError extends LimitError {}

let open: { left: number; spent: number } | undefined
let shared: SharedBudget | undefined

function within<Result>(budget: typeof open, around: typeof shared, work: () => Result): Result {
  const before = [open, shared] as const
  ;[open, shared] = [budget, around]
  try {
    return work()
  } finally {
    ;[open, shared] = before
  }
}

/** Runs `work` under the budget that is open, or else under a new one. */
export const withBudget = <Result>(work: () => Result): Result =>
  open ? work() : within({ left: limits.generated, spent: 0 }, shared, work)

/** For what must come out the same whichever request asks for it first, such as the first records of a store. */
export const withOwnBudget = <Result>(work: () => Result): Result =>
  within({ left: limits.generated, spent: 0 }, undefined, work)

/** Each answer that `work` makes has its own budget, and also draws on `budget`. */
export const withSharedBudget = <Result>(budget: SharedBudget | undefined, work: () => Result): Result =>
  within(open, budget, work)

/** Throws a LimitError if this many more values would not fit. */
export function expectValues(values: number): void {
  if (open && values > open.left)
    throw new LimitError(`it generates more than ${limits.generated} values, which is the limit`)
  if (shared && values > shared.left)
    throw new SharedLimitError(`the ${shared.name} generates more values in all than the limit allows`)
}

/** Throws a LimitError when the budget is used up. */
export function spend(values = 1): void {
  if (!open) return
  expectValues(values)
  open.left -= values
  open.spent += values
  if (shared) shared.left -= values
}

export const spendOnText = (text: string): void => spend(text.length / CHARACTERS)

/** Widens the open budget for one record that a contract or an app has asked for, so that large stores stay possible. */
export function allowRecord(): void {
  if (open) open.left += limits.perRecord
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
  const budget = open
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
  const start = open?.spent ?? 0
  return (made) => {
    const spent = (open?.spent ?? 0) - start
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
