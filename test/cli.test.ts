import { expect, test } from 'vitest'
import { project } from './support/project.ts'

const files = { 'contracts/a.yaml': 'request: { path: /a }\nresponse: {}' }

test.each(['init', 'check', 'serve', 'verify', 'diff', 'import', 'docs', 'types'])(
  '%s has help with an example, and refuses a wrong flag',
  async (name) => {
    const { run } = project(files)
    expect(await run([name, '--help'])).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(new RegExp(`Example:\\n.*entente ${name}`)),
    })
    expect(await run([name, '--nope'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(`entente ${name} --help`),
    })
    expect((await run([name, '--hlep'])).stderr).toContain('Did you mean "--help"?')
  },
)

test.each([
  [['chek'], 'Did you mean "check"?'],
  [['serve', '--prot', '1'], 'Did you mean "--port"?'],
  [['serve', '--port', 'many'], 'whole number'],
  [['serve', '--port'], 'needs a value'],
  [['check', 'nowhere'], 'There is no file or folder "nowhere"'],
  [['verify'], '--target'],
  [['verify', '--target', 'localhost:1'], "must be the backend's URL"],
])('%j is a wrong call', async (args, message) => {
  expect(await project(files).run(args)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) })
})

test('NO_COLOR turns colour off', async () => {
  const { run } = project(files)
  expect((await run(['check'], { FORCE_COLOR: '1', NO_COLOR: '' })).stdout).toContain('\u001b[')
  expect((await run(['check'], { FORCE_COLOR: '1', NO_COLOR: '1' })).stdout).not.toContain('\u001b[')
})
