/** The HTTP API under `/__entente/`, with which tests in any language drive a server. */

import type { IncomingMessage } from 'node:http'
import { entriesOf } from '../../contract/entries.ts'
import { ContractError, refusing } from '../../contract/fault.ts'
import { isName } from '../../contract/keys/section.ts'
import { normalise } from '../../contract/normalise.ts'
import type { Contracts } from '../../contract/types.ts'
import { jsonReply, type Reply, TOO_LARGE } from '../../http/exchange.ts'
import { readJson } from '../../http/json-body.ts'
import type { Undo } from '../../mock/types.ts'
import { type Fields, isFields, own } from '../../values/json.ts'
import { LimitError, limits } from '../../values/limits.ts'
import { suggest } from '../../values/suggest.ts'
import { messageOf } from '../../values/thrown.ts'
import { published, refuseFileRefs, withoutFiles } from './data-only.ts'
import type { Hosted } from './hosted.ts'
import { peekBody } from './http.ts'
import { foreignHeader, hostNameOf } from './own-origin.ts'

export const CONTROL_PREFIX = '/__entente/'

const DONE: Reply = { status: 204, headers: [], body: null }
const refusal = (status: number, error: string, headers?: Reply['headers']): Reply =>
  jsonReply(status, { error }, headers)

type Handler = (given: { body: unknown; id?: string; query: URLSearchParams }) => Reply

function forbidden(request: IncomingMessage, allowedHosts: string[]): string | undefined {
  const names = ['localhost', '127.0.0.1', '::1', request.socket.localAddress?.replace(/^::ffff:/, ''), ...allowedHosts]
  const isOwnName = (name: string): boolean => names.includes(name)
  const foreign = foreignHeader(request, { isOwnName, schemes: ['http'], pagesOnly: false })
  if (foreign === 'host')
    return `The Host "${request.headers.host}" is not this server's. To allow it, pass --allow-host ${hostNameOf(request)}`
  return foreign && 'The control API takes no requests from pages of other origins.'
}

function routesOf(hosted: Hosted): Record<string, Record<string, Handler>> {
  const { session, mock } = hosted
  const stubs = new Map<string, { id: string; agreements: string[]; contracts: unknown; undo: Undo }>()
  let lastStub = 0
  mock.on('entente:change', (what) => what === 'reset' && stubs.clear())
  const removeStub = (id: string): void => {
    stubs.get(id)?.undo()
    stubs.delete(id)
  }
  const noStub = (id: string): Reply => refusal(404, `There is no stub "${id}".`)
  const scenarios: Handler = () =>
    jsonReply(200, { active: mock.state().scenarios, available: mock.scenarios().map(({ name }) => name) })
  const setScenarios: Handler = (given) => {
    const names = Array.isArray(given.body) ? given.body : own(given.body, 'scenarios')
    if (!Array.isArray(names) || names.some((name) => typeof name !== 'string'))
      return refusal(400, 'Send a list of names, such as ["slow"].')
    mock.use(...names)
    return scenarios(given)
  }
  const then =
    (work: () => void): Handler =>
    () => {
      work()
      return DONE
    }
  return {
    contracts: { GET: () => jsonReply(200, hosted.entries.map(published)) },
    agreements: {
      GET: () =>
        jsonReply(
          200,
          mock.agreements().map(({ response: _, ...info }) => info),
        ),
    },
    stubs: {
      GET: () => jsonReply(200, [...stubs.values()]),
      DELETE: then(() => [...stubs.keys()].forEach(removeStub)),
      POST({ body }) {
        if (!entriesOf(body).length) return refusal(400, 'Send an agreement, or a list of them.')
        refusing((reportAt) => refuseFileRefs(body, reportAt('stub')))
        const undo = mock.add(body as Contracts)
        const stub = {
          id: String(++lastStub),
          // What was added last comes first.
          agreements: mock
            .agreements()
            .slice(0, normalise(body, () => {}).length)
            .map(({ id }) => id),
          contracts: body,
          undo,
        }
        stubs.set(stub.id, stub)
        return jsonReply(201, stub, [['location', `${CONTROL_PREFIX}stubs/${stub.id}`]])
      },
    },
    'stubs/ID': {
      GET: ({ id = '' }) => (stubs.has(id) ? jsonReply(200, stubs.get(id)) : noStub(id)),
      DELETE: (given) =>
        stubs.has(given.id ?? '') ? then(() => removeStub(given.id ?? ''))(given) : noStub(given.id ?? ''),
    },
    scenarios: { GET: scenarios, PUT: setScenarios, POST: setScenarios },
    user: {
      GET: () => jsonReply(200, { user: mock.state().user ?? null }),
      PUT({ body }) {
        if (!isFields(body) && !isName(body)) return refusal(400, 'Send an id, or fields such as {"role":"admin"}.')
        mock.signIn(body as Fields)
        return jsonReply(200, { user: mock.state().user })
      },
      DELETE: then(mock.signOut),
    },
    'messages/ID': {
      POST: ({ id = '', body }) => jsonReply(200, { sent: mock.send(decodeURIComponent(id), body as string) }),
    },
    journal: {
      GET: ({ query }) =>
        jsonReply(200, { calls: mock.calls(query.get('agreement') ?? undefined), counts: mock.counts() }),
      DELETE: then(() => session.journal.clear()),
    },
    reset: { POST: then(mock.reset) },
  }
}

export function controlApi(hosted: Hosted, allowedHosts: string[]): (request: IncomingMessage) => Promise<Reply> {
  const routes = routesOf(hosted)
  return async (request) => {
    const reason = forbidden(request, allowedHosts)
    if (reason) return refusal(403, reason)
    const { pathname, searchParams: query } = new URL(`http://host${request.url}`)
    const [name = '', id, ...rest] = pathname.slice(CONTROL_PREFIX.length).split('/').filter(Boolean)
    const methods = own(routes, rest.length ? '' : id ? `${name}/ID` : name) as Record<string, Handler> | undefined
    if (!methods) return refusal(404, `There is no ${pathname}. ${suggest(name, Object.keys(routes))}`)
    const handler = methods[request.method as string]
    const allowed = Object.keys(methods).join(', ')
    if (!handler) return refusal(405, `${pathname} takes ${allowed}.`, [['allow', allowed]])
    const bytes = await peekBody(request)
    if (bytes === TOO_LARGE) return refusal(413, `The body is larger than ${limits.requestBytes / 2 ** 20} MB.`)
    try {
      return handler({ body: bytes?.length ? readJson(bytes) : undefined, id, query })
    } catch (error) {
      if (error instanceof LimitError) return refusal(400, `The body may have ${error.message}.`)
      const refused =
        error instanceof ContractError && error.faults.map(withoutFiles('the control API takes no file names'))
      const message = messageOf(refused ? new ContractError(refused) : error)
      return refusal(400, error instanceof SyntaxError ? `The body is not valid JSON: ${message}` : message)
    }
  }
}
