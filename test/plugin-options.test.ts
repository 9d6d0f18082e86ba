import entente from 'entente/vite'
import { createServer } from 'vite'
import { expect, test } from 'vitest'
import { project } from './support/project.ts'

test.for([
  [{ enabled: 'false' }, 'The option "enabled" cannot be "false". Use true or false.'],
  [{ server: {} }, 'The option "server" cannot be {}'],
  [{ panel: { corner: 'middle' } }, /"panel" cannot be .*bottom-left/],
])('the plugin refuses %j', ([options, message]) => {
  expect(() => entente(options)).toThrow(message)
})

test('with enabled: false, nothing is loaded and the app gets no mock', async () => {
  const { root } = project({ 'contracts/a.js': 'throw globalThis.contractsRan = true' })
  const plugins = [entente({ enabled: false })]
  const server = await createServer({ root, configFile: false, server: { middlewareMode: true, ws: false }, plugins })
  try {
    expect({ ...(await server.ssrLoadModule('virtual:entente')) }).toEqual({ contracts: [], mock: undefined })
    expect(await server.transformIndexHtml('/', '<head></head>')).not.toContain('entente')
    expect(globalThis.contractsRan).toBeUndefined()
  } finally {
    await server.close()
  }
})
