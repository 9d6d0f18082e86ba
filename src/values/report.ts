/** How a check hands over what it finds wrong in a contract. */
import type { FieldPath } from './json.ts'

/** What a program needs to know of a fault. */
export interface FaultDetail {
  /** `file-name`: only the loader can follow one. `unfit`: an overlay breaks its agreement. */
  code: 'invalid' | 'file-name' | 'unfit'
  /** The message without the words that say where. */
  reason?: string
}

/** Takes a fault at a path below the entry that is being read. */
export type Report = (at: FieldPath, message: string, remedy: string, detail?: FaultDetail) => void

/** For what a load has found sound already, so that a check which only reports can be left out. */
export const SOUND: Report = () => {}

export function below(report: Report, ...prefix: FieldPath): Report {
  return report === SOUND ? SOUND : (at, ...rest) => report([...prefix, ...at], ...rest)
}
