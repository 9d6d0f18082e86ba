import { readFileSync } from 'node:fs'
import { request as send } from 'node:http'
import { createMock } from 'entente'
import { loadContracts } from 'entente/node'
import entente from 'entente/vite'
import { createServer } from 'vite'
import { onTestFinished } from 'vitest'
import { project } from '../support/project.ts'

/** A scratch project with a dev server. `post` calls a route of the panel as the server's own page would. */
export async function devServer(files, { options = {}, vite = {} } = {}) {
  const folder = project(files)
  const server = await createServer({
    root: folder.root,
    configFile: false,
    logLevel: 'silent',
    ...vite,
    server: { host: '127.0.0.1', port: 0, watch: null, ...vite.server },
    plugins: [entente(options), ...(vite.plugins ?? [])],
  })
  await server.listen()
  onTestFinished(() => server.close())
  const { port } = server.httpServer.address()
  const origin = `http://127.0.0.1:${port}`

  const post = (action, body, { method = 'POST', ...changed } = {}) =>
    new Promise((resolve, reject) => {
      const all = Object.entries({ origin, 'content-type': 'application/json', ...changed })
      const headers = Object.fromEntries(all.filter(([, value]) => value))
      send(
        `${origin}${vite.base ?? '/'}__entente/panel/${action}`,
        { method, headers, agent: false },
        async (response) => {
          const text = Buffer.concat(await response.toArray()).toString()
          resolve({ status: response.statusCode, ...(text[0] === '{' && JSON.parse(text)) })
        },
      )
        .on('error', reject)
        .end(typeof body === 'string' ? body : JSON.stringify(body))
    })

  const save = ({ path = '/api/new', request, response, ...rest } = {}, headers = undefined) =>
    post(
      'save',
      {
        name: 'new',
        ...rest,
        request: { method: 'GET', url: origin + path, ...request },
        response: { status: 200, headers: { 'content-type': 'application/json' }, body: { ok: true }, ...response },
      },
      headers,
    )

  /** What the files on disk now answer. */
  const answer = async (path, init = undefined, scenarios = []) =>
    createMock(await loadContracts(folder.path('contracts')), { scenarios }).handle(
      new Request(new URL(path, origin), init),
    )

  return { ...folder, port, post, save, answer, read: (name) => readFileSync(folder.path(name), 'utf8') }
}
