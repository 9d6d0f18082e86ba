/** What 1,000 open streams cost `serve`: its memory as they run, and the time of an ordinary request beside them. */
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { type IncomingMessage, get as request } from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'
import { get } from 'entente'
import { serve } from 'entente/node'
import { atMost, check, heap, interleaved, megabytes, perCall, type Row } from './measure.ts'

const STREAMS = 1000
const WATCHED_MS = 40_000

if (import.meta.main) {
  const feed = get('/feed', undefined, {
    stream: 'sse',
    every: [500, 1500],
    end: 'repeat',
    messages: [{ data: { n: 1 } }],
  })
  process.send?.((await serve([feed, get('/ping', 'pong')], { port: 0 })).url)
  process.on('message', async () => process.send?.(await heap()))
}

async function started(): Promise<{ url: string; memory(): Promise<number>; stop(): void }> {
  const child = fork(import.meta.filename)
  const [url] = await once(child, 'message')
  const memory = async (): Promise<number> => {
    child.send('heap')
    return (await once(child, 'message'))[0]
  }
  return { url, memory, stop: () => child.kill() }
}

export async function streamRows(): Promise<Row[]> {
  const [idle, busy] = [await started(), await started()]
  const streams: IncomingMessage[] = []
  try {
    while (streams.length < STREAMS) {
      const [response] = await once(request(`${busy.url}/feed`, { agent: false }), 'response')
      streams.push(response.on('error', () => {}).resume())
    }
    const ping = (url: string) => (): Promise<number> =>
      perCall(500, async () => check(await (await fetch(`${url}/ping`)).json(), 'pong'))
    const times = await interleaved(9, { idle: ping(idle.url), busy: ping(busy.url) })
    const before = await busy.memory()
    await sleep(WATCHED_MS)
    check(streams.filter(({ readable }) => readable).length, STREAMS)
    return [
      atMost('A request to `serve` beside 1,000 streams', times.busy, 'with none', times.idle, 2),
      atMost('Its heap after 40 s more of those streams', await busy.memory(), 'before', before, 1.1, megabytes),
    ]
  } finally {
    idle.stop()
    busy.stop()
  }
}
