import { loadContracts, serve, verify } from 'entente/node'

for (const file of process.argv.slice(2)) {
  const contracts = await loadContracts(file)
  const server = await serve(contracts, { port: 0 })
  const r = await verify(contracts, { target: server.url })
  await server.close()
  console.log('==', file, r.passed, r.failed, r.skipped, r.requests, r.leftovers.length)
  let n = 0
  for (const x of r.results)
    for (const c of x.checks)
      if (c.outcome === 'failed' && n++ < 14)
        console.log(
          x.id,
          '|',
          c.name,
          '|',
          c.reason ?? '',
          JSON.stringify(c.differences.slice(0, 2).map(Object.values)),
          c.curl?.replace(/-H '[^']*'|http:..127[\d.:]*/g, '').slice(0, 150),
          c.message?.slice(0, 100) ?? '',
        )
}
