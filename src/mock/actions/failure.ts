/** Why an action or a sign-in did not succeed. It is thrown, and a scenario then answers in the response's place. */
import type { FailureName } from '../../contract/model.ts'
import { type Difference, showDifference } from '../../values/difference.ts'

export class Failure {
  readonly name: FailureName
  /** What the failure binds to placeholders. */
  readonly bound: { error: string; differences: Difference[] }
  /** In place of the usual one, unless a scenario answers. */
  readonly status?: number

  constructor(name: FailureName, why: string | Difference[], status?: number) {
    this.name = name
    this.bound =
      typeof why === 'string'
        ? { error: why, differences: [] }
        : { error: why.map(showDifference).join('; '), differences: why }
    this.status = status
  }
}
