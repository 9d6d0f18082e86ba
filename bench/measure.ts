export interface Row {
  work: string
  ours: string
  peer: string
  result: string
  target: string
  met: boolean
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] as number
}

/** Each contender gives one time per round. They take turns, in an order that rotates, after a round to warm up. */
export async function interleaved<Name extends string>(
  rounds: number,
  contenders: Record<Name, () => Promise<number>>,
): Promise<Record<Name, number>> {
  const names = Object.keys(contenders) as Name[]
  const times = new Map(names.map((name): [Name, number[]] => [name, []]))
  for (let round = 0; round <= rounds; round++) {
    for (const at of names.keys()) {
      const name = names[(at + round) % names.length] as Name
      const time = await contenders[name]()
      if (round) times.get(name)?.push(time)
    }
  }
  return Object.fromEntries(names.map((name) => [name, median(times.get(name) ?? [])])) as Record<Name, number>
}

/** The mean time of one call in a batch. */
export async function perCall(count: number, call: (turn: number) => Promise<unknown>): Promise<number> {
  const start = performance.now()
  for (let turn = 0; turn < count; turn++) await call(turn)
  return (performance.now() - start) / count
}

export function check(actual: unknown, expected: unknown): void {
  if (actual !== expected)
    throw new Error(`A wrong answer: ${JSON.stringify(actual)} in place of ${JSON.stringify(expected)}`)
}

const ms = (time: number): string =>
  time < 1 ? `${(time * 1000).toFixed(0)} µs` : `${time.toFixed(time < 100 ? 1 : 0)} ms`

export function atMost(work: string, ours: number, peerName: string, peer: number, times: number, show = ms): Row {
  const result = `${(ours / peer).toFixed(2)} times`
  return {
    work,
    ours: show(ours),
    peer: `${peerName}: ${show(peer)}`,
    result,
    target: `at most ${times}`,
    met: ours <= peer * times,
  }
}

export function faster(work: string, ours: number, peerName: string, peer: number, times: number): Row {
  const result = `${(peer / ours).toFixed(1)} times faster`
  return {
    work,
    ours: ms(ours),
    peer: `${peerName}: ${ms(peer)}`,
    result,
    target: `at least ${times}`,
    met: ours * times <= peer,
  }
}

export const megabytes = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(1)} MB`

export async function heap(): Promise<number> {
  // Requests are let go by finalisers, which run between collections.
  for (let round = 0; round < 3; round++) await new Promise((resolve) => setImmediate(() => resolve(gc?.())))
  return process.memoryUsage().heapUsed
}
