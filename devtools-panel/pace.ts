const SHORTEST_PAUSE_MS = 100
const LONGEST_PAUSE_MS = 800

/** Gives a function that runs `work` in the next frame, and then ever more rarely while the calls go on. */
export function paced(work: () => void): () => void {
  let busy = false
  let again = false
  function run(pause: number): void {
    requestAnimationFrame(() => {
      again = false
      work()
      setTimeout(() => {
        busy = again
        if (again) run(Math.min(pause * 2, LONGEST_PAUSE_MS))
      }, pause)
    })
  }
  return () => {
    again = busy
    if (!busy) run(SHORTEST_PAUSE_MS)
    busy = true
  }
}
