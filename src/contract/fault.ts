import { type FieldPath, showPath } from '../values/json.ts'
import type { Source } from './types.ts'

/** Something wrong in a contract: where, what, and what to do. */
export interface Fault {
  severity: 'error' | 'warning'
  message: string
  remedy: string
  file?: string
  line?: number
  column?: number
  excerpt?: string
}

/** Takes a fault at a path below the entry that is being read. */
export type Report = (at: FieldPath, message: string, remedy: string) => void

export function below(report: Report, ...prefix: FieldPath): Report {
  return (at, message, remedy) => report([...prefix, ...at], message, remedy)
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
  const result = run((label, source) => (at: FieldPath, message, remedy) => {
    faults.push({ severity: 'error', ...source, message: `${showPath([label, ...at])}: ${message}`, remedy })
  })
  if (faults.length) throw new ContractError(faults)
  return result
}
