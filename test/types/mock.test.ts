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
