/** The checks of one agreement or scenario, and the result that they come to. */
import type { AgreementModel } from '../../contract/model.ts'
import type { Difference } from '../../values/difference.ts'
import { messageOf } from '../../values/thrown.ts'
import type { Operation } from '../api/operation.ts'
import type { Backend } from '../backend/backend.ts'
import { NoAnswer, Skip } from '../backend/client.ts'
import type { Exchange } from '../backend/exchange.ts'
import type { VerifyCheck, VerifyResult } from '../types.ts'
import { excuseForOwnBreach, excuseForPace } from './excuse.ts'
import type { Warnings } from './warnings.ts'

/** What one check has found. With neither differences nor a reason to skip, it has passed. */
export interface Finding {
  /** The request that shows it. */
  exchange?: Pick<Exchange, 'request'> & Partial<Exchange>
  differences?: Difference[]
  skipped?: string
  /** What a check that passed had to leave out. */
  note?: string
}

/** What all the checks of a run share. */
export interface Run {
  backend: Backend
  warnings: Warnings
  /** Whether the run may still send this many requests for a check that it can do without. */
  affords(requests: number): boolean
}

/** A failure becomes a skip where the run's own request was at fault, or came too soon. */
function excused(finding: Finding): Finding {
  const { exchange, differences } = finding
  const skipped =
    exchange && differences?.length ? (excuseForPace(exchange) ?? excuseForOwnBreach(exchange)) : undefined
  return skipped ? { exchange, skipped } : finding
}

export class Checklist {
  readonly run: Run
  readonly backend: Backend
  readonly operation: Operation
  readonly scenario?: string
  readonly #checks: VerifyCheck[] = []
  readonly #started = Date.now()

  constructor(run: Run, operation: Operation, scenario?: string) {
    this.run = run
    this.backend = run.backend
    this.operation = operation
    this.scenario = scenario
  }

  /** True when it has passed. A check that gives nothing does not apply, and is not noted. */
  async check(name: string, work: () => Promise<Finding | undefined> | Finding | undefined): Promise<boolean> {
    const { secrets } = this.backend.client
    let check: VerifyCheck
    try {
      const finding = await work()
      if (!finding) return true
      const { exchange, differences = [], skipped, note } = excused(finding)
      const outcome = differences.length ? 'failed' : skipped ? 'skipped' : 'passed'
      const reason = outcome === 'skipped' ? skipped : note
      check = secrets.mask({ name, outcome, differences, reason }, exchange?.request, exchange?.actual)
    } catch (error) {
      const outcome = error instanceof Skip ? 'skipped' : 'failed'
      const request = error instanceof NoAnswer ? error.request : undefined
      check = secrets.mask({ name, outcome, differences: [], reason: messageOf(error) }, request)
    }
    this.#checks.push(check)
    return check.outcome === 'passed'
  }

  /** A check beyond the agreement's own request. `cost` is about how many requests it sends. */
  extra(name: string, cost: number, work: () => Promise<Finding | undefined>): Promise<boolean> {
    const skipped = 'The run keeps to 15 requests for each operation, and has none left for this check.'
    return this.check(name, this.run.affords(cost) ? work : () => ({ skipped }))
  }

  /** The result fails if any check did. Otherwise the first check, that of the agreement's own request, decides. */
  get result(): VerifyResult {
    const checks = this.#checks
    const failed = checks.filter(({ outcome }) => outcome === 'failed')
    const { outcome, request, reason } = failed[0] ?? (checks[0] as VerifyCheck)
    const all = failed.flatMap((check, index) => check.differences.map((difference) => ({ difference, index })))
    const isNew = ({ difference, index }: (typeof all)[number]): boolean =>
      !all.some((other) => other.index < index && other.difference.field === difference.field)
    const { id, source } = this.operation.agreement
    const differences = all.filter(isNew).map(({ difference }) => difference)
    return {
      id,
      scenario: this.scenario,
      outcome,
      source,
      request,
      differences,
      reason,
      checks,
      duration: Date.now() - this.#started,
    }
  }
}

export function skippedResult({ id, source }: AgreementModel, reason: string): VerifyResult {
  const checks: VerifyCheck[] = [{ name: 'answer', outcome: 'skipped', differences: [], reason }]
  return { id, outcome: 'skipped', source, differences: [], reason, checks, duration: 0 }
}
