import { expect, test } from '@playwright/test'
import axios from 'axios'
import { API } from '../src/api.js'

const noteOn = (page, text) => page.getByRole('listitem').filter({ hasText: text })

test('is signed in', async ({ page }) => {
  await page.goto('/')
  await expect(page.getByRole('heading')).toHaveText('Ann of Tea House')
})

test('shows a note that the request fixture has made', async ({ page, request }) => {
  await expect(await request.post(`${API}/notes`, { data: { text: 'By request' } })).toBeOK()
  await page.goto('/')
  await expect(noteOn(page, 'By request')).toBeVisible()
})

test('shows a note that axios has made', async ({ page, context }) => {
  const [{ name, value }] = await context.cookies()
  await axios.post(`${API}/notes`, { text: 'By axios' }, { headers: { cookie: `${name}=${value}` } })
  await page.goto('/')
  await expect(noteOn(page, 'By axios')).toBeVisible()
})

test.describe('with a note from a hook', () => {
  let note
  test.beforeAll(async ({ request }) => {
    note = await (await request.post(`${API}/notes`, { data: { text: 'By hook' } })).json()
  })
  test.afterAll(async ({ request }) => {
    await expect(await request.delete(`${API}/notes/${note.id}`)).toBeOK()
  })

  for (const turn of [1, 2]) {
    test(`finds it by its id, ${turn}`, async ({ request }) => {
      await request.post(`${API}/notes`, { data: { text: `Turn ${turn}` } })
      expect(await (await request.get(`${API}/notes`)).json()).toContainEqual(note)
    })
  }
})
