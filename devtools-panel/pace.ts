const PAUSE_MS = 200

/** Gives a function that runs `work` in the next frame, then at most five times a second while the calls go on. */
export function paced(work: () => void): () => void {
  let busy = false
  let again = false
  function ask(): void {
    again = busy
    if (busy) return
    busy = true
    requestAnimationFrame(() => {
      again = false
      work()
      setTimeout(() => {
        busy = false
        if (again) ask()
      }, PAUSE_MS)
    })
  }
  return ask
}
