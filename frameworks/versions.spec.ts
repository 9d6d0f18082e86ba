/** The versions of Storybook that work, and what users are told of a Vite or a Vitest that is too old. */
import { expect, test } from '@playwright/test'
import { install } from './project.ts'

const STORYBOOKS = { 9: 'vite@7', 10: 'vite@7', 11: 'vite@8' }

async function checkStories(page, url) {
  const preview = page.frameLocator('#storybook-preview-iframe')
  const shows = (text, frame = preview) =>
    expect(frame.getByText(`loaded ${text}, fetched ${text}`).first()).toBeVisible({ timeout: 60_000 })
  const choose = (name) => page.getByRole('row', { name }).or(page.getByRole('link', { name })).first().click()
  const warnings = []
  page.on('console', (message) => message.text().startsWith('[entente]') && warnings.push(message.text()))
  await page.goto(`${url}/?path=/story/greeting--german`)
  await shows('Hallo')
  await choose('Played')
  await shows('Hej')
  await expect(preview.locator('body')).toHaveAttribute('data-asked', 'true')
  await choose('Plain')
  await shows('Hello')
  await page.getByRole('button', { name: /scenario/i }).click()
  await page.getByText('german', { exact: true }).click()
  await shows('Hallo')

  await page.setViewportSize({ width: 1280, height: 2000 })
  await page.goto(`${url}/?path=/docs/greeting--docs`)
  await shows('Hello')
  await shows('Hallo', preview.frameLocator('#iframe--greeting--german'))
  await shows('Hej', preview.frameLocator('#iframe--greeting--played'))
  expect(warnings).toEqual([])
}

for (const [version, vite] of Object.entries(STORYBOOKS)) {
  test(`in Storybook ${version}, loaders, the toolbar and Docs have their scenario, in dev and in a build`, async ({
    page,
  }) => {
    const packages = ['storybook', '@storybook/html-vite', '@storybook/addon-docs'].map((name) => `${name}@${version}`)
    const project = await install('storybook', [...packages, vite])
    try {
      const check = () => checkStories(page, project.url)
      await project.serving('storybook dev --ci --no-version-updates --host 127.0.0.1 --port $PORT', {}, check)
      await project.run('storybook build --quiet -o dist')
      await project.serving('vite preview --host 127.0.0.1 --port $PORT', {}, check)
    } finally {
      project.remove()
    }
  })
}

const failureOf = (run) =>
  run.then(
    () => 'It passed.',
    ({ stdout, stderr }) => stdout + stderr,
  )

test('Vite 5 and Vitest 2 get one sentence from the plugin and from init', async () => {
  // npm would refuse Vite 5 as our peer, which other package managers only warn of.
  const project = await install('outdated', ['--legacy-peer-deps', 'vite@5', 'vitest@2'])
  try {
    const both = /Entente needs Vite 6 or later and Vitest 4\.1 or later, and this project has Vite 5\S+ and Vitest 2/
    expect(await failureOf(project.run('vitest run'))).toMatch(both)
    expect(await failureOf(project.run('entente init'))).toMatch(both)
    for (const command of ['vite build', 'vite --port $PORT'])
      expect(await failureOf(project.run(command))).toMatch(
        /Entente needs Vite 6 or later, and this project has Vite 5/,
      )
  } finally {
    project.remove()
  }
})

test('Vitest 3 gets one sentence from the setup file and from init', async () => {
  const project = await install('outdated', ['vite@7', 'vitest@3'])
  try {
    expect(await failureOf(project.run('vitest run'))).toContain('needs Vitest 4.1 or later')
    expect((await project.run('entente init')).stdout).toMatch(
      /needs Vitest 4\.1 or later, and this project has Vitest 3/,
    )
  } finally {
    project.remove()
  }
})
