import { once } from 'node:events'
import { join } from 'node:path'
import { loadContracts, verify } from 'entente/node'
import { createBackend } from '../../example/backend/server.ts'
import setup from '../../example/backend/setup.ts'
import { REPO } from '../../test/support/folder.ts'
import { expect, test } from './shop.ts'

test("under live the example's dev server reaches its backend, whose one drift is in the reviews", async ({
  shop,
  page,
}) => {
  await page.goto(`${shop}?entente=live#/teas/4`)
  await expect(page.getByText('A customer')).toBeVisible()
  const drift = () =>
    page.evaluate(() =>
      entente.calls().flatMap(({ agreement, drift = [] }) => drift.map(({ field }) => `${agreement} ${field}`)),
    )
  await expect.poll(drift).toEqual(['reviews body[0].date'])

  const backend = createBackend({ drifts: true }).listen(0, '127.0.0.1')
  await once(backend, 'listening')
  const contracts = await loadContracts(join(REPO, 'example/contracts'))
  const { results } = await verify(contracts, { target: `http://127.0.0.1:${backend.address().port}`, setup })
  backend.close().closeAllConnections()
  expect(results.filter(({ outcome }) => outcome === 'failed').map(({ id }) => id)).toEqual(['reviews'])
})
