/** Faults in contracts, and the one error that carries them. */

import { type FieldPath, showPath } from '../values/json.ts'
import type { FaultDetail, Report } from '../values/report.ts'
import type { Source } from './types.ts'

/** Something wrong in a contract: where, what, and what to do. */
export interface Fault extends Partial<FaultDetail> {
  severity: 'error' | 'warning'
  message: string
  remedy: string
  file?: string
  line?: number
  column?: number
  excerpt?: string
}

export function formatFault({ file, line, column, severity, message, excerpt, remedy }: Fault): string {
  const place = [file, line, column].filter(Boolean).join(':')
  return [`${place && `${place} `}${severity}: ${message}`, excerpt, `  ${remedy}`].filter(Boolean).join('\n')
}

/** Holds every fault that was found, not only the first. */
export class ContractError extends Error {
  override name = 'ContractError'
  readonly faults: Fault[]

  constructor(faults: Fault[]) {
    super(faults.map(formatFault).join('\n\n'))
    this.faults = faults
  }
}

/** Throws one error with all that `run` reported. */
export function refusing<Result>(run: (reportAt: (label: string, source?: Source) => Report) => Result): Result {
  const faults: Fault[] = []
  const result = run((label, source) => (at: FieldPath, reason, remedy, detail) => {
    const message = `${showPath([label, ...at])}: ${reason}`
    faults.push({ severity: 'error', code: 'invalid', reason, ...detail, ...source, message, remedy })
  })
  if (faults.length) throw new ContractError(faults)
  return result
}
