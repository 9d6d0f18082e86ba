/** Why an action or a sign-in did not succeed. It is thrown, and nothing has been written. */
import { type Difference, showDifference } from '../values/difference.ts'

export type FailureName = 'missing' | 'invalid' | 'conflict' | 'unauthorized' | 'forbidden'

export class Failure {
  readonly name: FailureName
  /** What the failure binds to placeholders. */
  readonly bound: { error: string; differences: Difference[] }

  constructor(name: FailureName, why: string | Difference[]) {
    this.name = name
    this.bound =
      typeof why === 'string'
        ? { error: why, differences: [] }
        : { error: why.map(showDifference).join('; '), differences: why }
  }
}

/** A filter, a page or a cursor cannot be read. */
export class BadQuery extends Failure {
  constructor(differences: Difference[]) {
    super('invalid', differences)
  }
}
