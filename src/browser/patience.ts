const STEP_MS = 250

/** Rejects with `reason` when `work` takes too long. A stretch in which the app blocks the page counts as one step. */
export function patiently<Result>(ms: number, reason: string, work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const wait = (left: number): unknown => (left > 0 ? setTimeout(wait, STEP_MS, left - STEP_MS) : reject(reason))
    wait(ms)
    work.then(resolve, reject)
  })
}
