import { expect, test } from 'vitest'
import { project } from '../support/project.ts'
import { compile, fixtures } from './compile.ts'

test('without generated types, contracts are checked and any name is allowed', async () => {
  const files = fixtures('same.ts', 'builders.ts', 'correct.ts', 'story.ts', 'typos.ts')
  const errors = await compile(project(files))
  const typos = (files['story.ts'] + files['typos.ts']).match(/@ts-expect-error/g)
  expect(errors).toEqual(typos.map(() => expect.stringMatching(/^(story|typos)\.ts.*Unused '@ts-expect-error'/)))
})

test('with generated types, each typo is an error and correct code still compiles', async () => {
  const folder = project(
    fixtures('contracts.yaml', 'same.ts', 'builders.ts', 'correct.ts', 'story.ts', 'typos.ts', 'additions.ts'),
  )
  expect(await folder.run(['types', 'contracts.yaml'])).toMatchObject({
    code: 0,
    stdout: 'Wrote entente.d.ts: 8 agreements.\n',
  })
  expect(await compile(folder, { module: 'preserve' })).toEqual([])
})

test("entente/vitest has the generated types, and Vitest's expect has its matcher", async () => {
  const folder = project(
    {
      'contracts.yaml':
        '{ id: order, request: { path: /a }, response: { body: 1 }, scenarios: { gone: { status: 404 } } }',
      'a.ts': `import { mock } from 'entente/vitest'
        import { HttpResponse, http } from 'msw'
        import { expect } from 'vitest'
        mock.use('gone')
        mock.add(http.get('/b', () => HttpResponse.json(1)))
        await expect(mock).not.toHaveBeenRequested('order', { times: 1 })
        // @ts-expect-error
        mock.use('gnoe')
        // @ts-expect-error
        await expect(mock).toHaveBeenRequested('odrer')`,
    },
    ['entente', 'vitest', 'msw'],
  )
  await folder.run(['types', 'contracts.yaml'])
  expect(await compile(folder, { skipLibCheck: true })).toEqual([])
})
