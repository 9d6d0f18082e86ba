import { openPanel } from './panel/steps.ts'
import { expect, test } from './support/app.ts'

const [WRITTEN, SENT] = ['1234567890123456789', '1234567890123456790']

test('long integers keep their digits in the page, in saved records and in the panel', async ({ app, page }) => {
  const files = { 'contracts/a.yaml': `resource: { name: teas, records: [{ id: ${WRITTEN} }] }` }
  const text = (path, body) =>
    page.evaluate(
      async ([path, body]) => {
        const init = body ? { method: 'POST', body, headers: { 'content-type': 'application/json' } } : {}
        return (await fetch(path, init)).text()
      },
      [path, body],
    )
  await page.goto((await app(files)).url)
  await text('/teas', `{"id":${SENT}}`)
  await page.reload()
  expect([await text(`/teas/${SENT}`), await text('/teas')]).toEqual([
    `{"id":${SENT}}`,
    `[{"id":${WRITTEN}},{"id":${SENT}}]`,
  ])
  const panel = await openPanel(page, 'Requests')
  await panel.getByRole('button', { name: SENT }).click()
  await expect(panel.locator('pre').last()).toContainText(`"id": ${SENT}`)
  await panel.getByRole('tab', { name: 'Records' }).click()
  await expect(panel).toContainText(new RegExp(`${WRITTEN}.*${SENT}`, 's'))
})
