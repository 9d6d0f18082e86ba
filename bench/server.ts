import { fork } from 'node:child_process'
import { once } from 'node:events'
import { Agent, get } from 'node:http'
import { createRequire } from 'node:module'
import { json } from 'node:stream/consumers'
import { makeFolder } from '../test/support/folder.ts'
import { agreements, spread } from './contracts.ts'
import { atMost, check, faster, interleaved, perCall, type Row } from './measure.ts'

const resolve = (name: string): string => JSON.stringify(createRequire(import.meta.url).resolve(name))

const listening = "listen(0, '127.0.0.1', () => process.send('http://127.0.0.1:' + server.address().port))"
const ours = (file: string): string =>
  `import { serve } from 'entente/node'\nprocess.send((await serve('${file}', { port: 0 })).url)`

/** Each runs in a process of its own. agreed runs as its server does, in Express, at its fastest: without reloading. */
const SERVERS = {
  'ours.mjs': ours('contracts.json'),
  'large.mjs': ours('large.json'),
  'agreed.cjs': `const express = require(${resolve('express')})
    const middleware = new (require(${resolve('@agreed/core')}))().middleware({ path: 'contracts.json', hot: false })
    const server = express().use(express.json(), middleware).${listening}`,
  'bare.cjs': `const server = require('node:http').createServer((request, response) => {
      const [, , things, id] = request.url.split('/')
      response.setHeader('content-type', 'application/json; charset=utf-8')
      response.end(JSON.stringify({ n: Number(things.slice(6)), id, name: 'A thing', tags: ['a', 'b'] }))
    }).${listening}`,
}

export async function serverRows(): Promise<Row[]> {
  const folder = makeFolder({ ...SERVERS, 'contracts.json': agreements(1000), 'large.json': agreements(10_000) })
  const agent = new Agent({ keepAlive: true })
  const children = Object.keys(SERVERS).map((name) => fork(folder.path(name), { cwd: folder.root, execArgv: [] }))
  const [small, large, agreed, bare] = await Promise.all(
    children.map(async (child) => (await once(child, 'message'))[0] as string),
  )
  const timing = (origin: string | undefined, batch: number, count = 1000) => {
    let sent = 0
    return (): Promise<number> =>
      perCall(batch, async () => {
        const n = spread(sent++, count)
        const [response] = await once(get(`${origin}/api/things${n}/7`, { agent }), 'response')
        check(((await json(response)) as { n: number }).n, n)
      })
  }
  try {
    const times = await interleaved(21, {
      small: timing(small, 1500),
      large: timing(large, 1500, 10_000),
      agreed: timing(agreed, 60),
      bare: timing(bare, 1500),
    })
    return [
      faster('`serve`, 1,000, keep-alive', times.small, 'agreed', times.agreed, 15),
      atMost('`serve`, 1,000, keep-alive', times.small, 'a bare `node:http` server', times.bare, 1.3),
      atMost('`serve`, 10,000, keep-alive', times.large, 'a bare `node:http` server', times.bare, 1.3),
    ]
  } finally {
    for (const child of children) child.kill()
    agent.destroy()
    folder.remove()
  }
}
