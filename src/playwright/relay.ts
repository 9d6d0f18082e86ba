/**
 * Playwright can fulfil a route only in one piece. So the browser is sent to a server in the test's process, on a
 * loopback address, and gets a stream from there.
 */
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { corsHeaders, isPreflight } from '../http/cors.ts'
import type { Reply } from '../http/exchange.ts'
import { writeReply } from '../runtime/server/http.ts'

interface Offer {
  reply?: Reply
  /** For when there is no reply yet, or it has been sent: an EventSource that was redirected here comes back here. */
  ask(lastEventId: string | undefined): Promise<Reply | undefined>
}

export class Relay {
  readonly #offers = new Map<string, Offer>()
  #server?: Promise<Server>

  async #answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const offer = this.#offers.get(request.url as string)
    const asked = request.headers as Record<string, string>
    const { reply: first } = offer ?? {}
    const isAsking = isPreflight(request.method, asked)
    if (offer && !isAsking) offer.reply = undefined
    const reply = isAsking
      ? { status: 204, headers: [], body: null }
      : (first ?? (await offer?.ask(asked['last-event-id'])))
    if (!offer || !reply) return void response.destroy()
    const allowed = asked.origin
      ? corsHeaders(
          asked,
          reply.headers.map(([name]) => name),
        )
      : []
    writeReply(response, {
      ...reply,
      headers: [...reply.headers.filter(([name]) => !name.startsWith('access-control-')), ...allowed],
    })
  }

  has(url: URL): boolean {
    return url.hostname === '127.0.0.1' && this.#offers.has(url.pathname)
  }

  /** Gives the address at which the browser can get the reply. */
  async offer(offer: Offer): Promise<string> {
    const path = `/${randomUUID()}`
    this.#offers.set(path, offer)
    const listen = async (): Promise<Server> => {
      const server = createServer(
        (request, response) => void this.#answer(request, response).catch(() => response.destroy()),
      )
      await once(server.listen(0, '127.0.0.1').unref(), 'listening')
      return server
    }
    return `http://127.0.0.1:${((await (this.#server ??= listen())).address() as AddressInfo).port}${path}`
  }

  close(): void {
    void this.#server?.then((server) => server.close().closeAllConnections())
    this.#server = undefined
  }
}
