/** The standalone server: the mock, with static files, a proxy and the control API around it. */
import { once } from 'node:events'
import { createServer, IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo, Socket } from 'node:net'
import type { Duplex } from 'node:stream'
import { createProxyServer } from 'httpxy'
import sirv from 'sirv'
import type { Contracts } from '../../contract/types.ts'
import { corsHeaders, isPreflight } from '../../http/cors.ts'
import { jsonReply } from '../../http/exchange.ts'
import { checkOptions } from '../../mock/options.ts'
import type { Mock } from '../../mock/types.ts'
import { messageOf } from '../../values/thrown.ts'
import { CONTROL_PREFIX, controlApi } from './control.ts'
import { Hosted } from './hosted.ts'
import { writeReply } from './http.ts'
import { answerHttp, answerSocket, type MiddlewareOptions, unanswered, wantsSocket } from './middleware.ts'
import { refuseUpgrade } from './socket-server.ts'

export interface ServeOptions extends MiddlewareOptions {
  /** 0 takes a free one. @default 3000 */
  port?: number
  /** @default '127.0.0.1' */
  host?: string
  /** Further names by which the control API may be called. */
  allowHosts?: string[]
  /** Lets pages of any origin call the mock. */
  cors?: boolean
  /** A backend for what no agreement answers, or with `proxyPrefixPath` for all below that path. */
  proxy?: string
  proxyPrefixPath?: string
  /** A folder of files, which come before the agreements. */
  static?: string
  staticPrefixPath?: string
  /** Prints a line for each request. */
  logging?: boolean
}

export interface Server {
  url: string
  mock: Mock
  close(): Promise<void>
}

const OWN_OPTIONS = [
  'hot',
  'port',
  'host',
  'allowHosts',
  'cors',
  'proxy',
  'proxyPrefixPath',
  'static',
  'staticPrefixPath',
  'logging',
]

/** What follows the prefix, if the URL is below it. */
function below(url: string, prefix = ''): string | undefined {
  const start = `/${prefix.replace(/^\/+|\/+$/g, '')}`.replace(/\/$/, '')
  const rest = url.slice(start.length)
  return url.startsWith(start) && /^([/?]|$)/.test(rest) ? rest.replace(/^\/?/, '/') : undefined
}

/** sirv leaves these out only where it lists the folder at its start. */
const DOT_FILE = /(\/|\\|%2f|%5c)(\.|%2e)(?!well-known\/)/i

const targetOf = ({ proxy }: ServeOptions): string | undefined => proxy?.replace(/^(?!https?:\/\/)/i, 'http://')

function allowOrigin(request: IncomingMessage, response: ServerResponse): void {
  const { writeHead } = response
  // Only now is it known which headers there are to expose.
  response.writeHead = (...given: unknown[]) => {
    for (const [name, value] of corsHeaders(request.headers, response.getHeaderNames())) response.setHeader(name, value)
    return Reflect.apply(writeHead, response.appendHeader('vary', 'Origin'), given)
  }
}

function listenerOf(
  hosted: Hosted,
  options: ServeOptions,
): (request: IncomingMessage, response: ServerResponse) => Promise<void> {
  const control = controlApi(
    hosted,
    [options.host ?? [], options.allowHosts ?? []].flat().map((name) => name.toLowerCase()),
  )
  const files = options.static === undefined ? undefined : sirv(options.static, { dev: true })
  const target = targetOf(options)
  const proxy = target && createProxyServer({ target, changeOrigin: true })
  const forward = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    try {
      if (proxy) await proxy.web(request, response)
    } catch (error) {
      if (!response.headersSent)
        writeReply(
          response,
          jsonReply(502, { error: `The proxy to ${new URL(target as string).host} failed: ${messageOf(error)}` }),
        )
    }
  }

  return async (request, response) => {
    const { url = '/', method, headers } = request
    if (options.logging) {
      const started = Date.now()
      response.once('close', () =>
        console.log(
          `${method} ${url} ${response.writableEnded ? response.statusCode : 'no answer'} ${Date.now() - started} ms`,
        ),
      )
    }
    if (url.startsWith(CONTROL_PREFIX)) return writeReply(response, await control(request))
    if (options.cors) allowOrigin(request, response)
    if (options.cors && isPreflight(method, headers))
      return writeReply(response, { status: 204, headers: [], body: null })

    const file = files && (method === 'GET' || method === 'HEAD') && below(url, options.staticPrefixPath)
    if (file && !DOT_FILE.test(file.split('?', 1)[0] as string)) {
      let found = true
      files(Object.assign(request, { url: file }), response, () => {
        found = false
      })
      request.url = url
      if (found) return
    }
    const proxied = proxy && options.proxyPrefixPath && below(url, options.proxyPrefixPath)
    if (proxied) return forward(Object.assign(request, { url: proxied }), response)
    const call = await answerHttp(hosted.session, request, response)
    if (call)
      await (proxy && !(options.proxyPrefixPath && call.miss)
        ? forward(request, response)
        : writeReply(response, unanswered(hosted.session, call)))
  }
}

/**
 * Node gives every request with an Upgrade header to the `upgrade` event once that has a listener, h2c included.
 * These requests are upgrades only where the mock has a socket for them.
 */
function requestClass(hosted: Hosted): typeof IncomingMessage {
  return class extends IncomingMessage {
    declare asksUpgrade: boolean

    get upgrade(): boolean {
      return this.asksUpgrade && (this.method === 'CONNECT' || wantsSocket(hosted.session, this))
    }

    set upgrade(asks: boolean) {
      this.asksUpgrade = asks
    }
  }
}

/** Answers over HTTP, with a control API under `/__entente/`. `contracts` may be a path or a URL. */
export async function serve(contracts: Contracts = 'contracts', options: ServeOptions = {}): Promise<Server> {
  checkOptions(options, OWN_OPTIONS)
  const { port = 3000, host = '127.0.0.1' } = options
  const hosted = new Hosted(contracts, options, options.hot ?? true)
  const listener = listenerOf(hosted, options)
  const server = createServer({ IncomingMessage: requestClass(hosted) }, (request, response) => {
    listener(request, response).catch((error) =>
      response.headersSent ? response.destroy() : writeReply(response, jsonReply(500, { error: messageOf(error) })),
    )
  })
  // The server forgets a connection once it is upgraded.
  const upgraded = new Set<Duplex>()
  server.on('upgrade', async (request, connection, head) => {
    upgraded.add(connection.once('close', () => upgraded.delete(connection)))
    const call = await answerSocket(hosted.session, request, connection, head)
    if (!call) return
    if (!options.proxy) return refuseUpgrade(connection, unanswered(hosted.session, call))
    const proxy = createProxyServer({ target: targetOf(options), changeOrigin: true })
    proxy.ws(request, connection as Socket, {}, head).catch(() => connection.destroy())
  })
  try {
    await hosted.ready
    await once(server.listen(port, host), 'listening')
  } catch (error) {
    hosted.close()
    throw (error as NodeJS.ErrnoException).code === 'EADDRINUSE'
      ? new Error(`The port ${port} is in use. Choose another one, or 0 for any.`)
      : error
  }
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    mock: hosted.mock,
    async close() {
      hosted.close()
      const closed = new Promise((resolve) => server.close(resolve))
      server.closeAllConnections()
      for (const connection of upgraded) connection.destroy()
      await closed
    },
  }
}
