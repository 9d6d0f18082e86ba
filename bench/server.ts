import { fork } from 'node:child_process'
import { once } from 'node:events'
import { Agent, get } from 'node:http'
import { createRequire } from 'node:module'
import { json } from 'node:stream/consumers'
import { makeFolder } from '../test/support/folder.ts'
import { agreements, spread } from './contracts.ts'
import { check, faster, interleaved, perCall, type Row } from './measure.ts'

const resolve = (name: string): string => JSON.stringify(createRequire(import.meta.url).resolve(name))

/** Each runs in a process of its own. agreed runs as its server does, in Express, at its fastest: without reloading. */
const SERVERS = {
  'ours.mjs': "import { serve } from 'entente/node'\nprocess.send((await serve('contracts.json', { port: 0 })).url)",
  'agreed.cjs': `const express = require(${resolve('express')})
    const middleware = new (require(${resolve('@agreed/core')}))().middleware({ path: 'contracts.json', hot: false })
    const server = express().use(express.json(), middleware).listen(0, '127.0.0.1', () => process.send('http://127.0.0.1:' + server.address().port))`,
}

export async function serverRows(): Promise<Row[]> {
  const folder = makeFolder({ ...SERVERS, 'contracts.json': agreements(1000) })
  const agent = new Agent({ keepAlive: true })
  const children = Object.keys(SERVERS).map((name) => fork(folder.path(name), { cwd: folder.root, execArgv: [] }))
  const [ours, agreed] = await Promise.all(children.map(async (child) => (await once(child, 'message'))[0] as string))
  const timing = (origin: string | undefined, batch: number) => (): Promise<number> =>
    perCall(batch, async (turn) => {
      const [response] = await once(get(`${origin}/api/things${spread(turn, 1000)}/7`, { agent }), 'response')
      check(((await json(response)) as { n: number }).n, spread(turn, 1000))
    })
  try {
    const times = await interleaved(15, { ours: timing(ours, 1500), agreed: timing(agreed, 60) })
    return [faster('`serve`, 1,000, keep-alive', times.ours, 'agreed', times.agreed, 15)]
  } finally {
    for (const child of children) child.kill()
    agent.destroy()
    folder.remove()
  }
}
