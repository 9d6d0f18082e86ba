/** Gives a page its streams piece by piece, by way of the relay. */
import type { Route } from '@playwright/test'
import { contenders } from '../catalogue/routing/router.ts'
import type { Incoming, Reply } from '../http/exchange.ts'
import { parseHead } from '../http/request.ts'
import type { MockCookies } from './cookies.ts'
import { fulfil } from './fulfil.ts'
import { FINAL_URL } from './page-script.ts'
import type { Scope } from './scope.ts'

export class Streams {
  readonly #scope: Scope
  readonly #cookies: MockCookies

  constructor(scope: Scope, cookies: MockCookies) {
    this.#scope = scope
    this.#cookies = cookies
  }

  /** Whether the mock will answer the request itself, and may do so with a stream. */
  expects(incoming: Incoming): boolean {
    const { routing, options, choices } = this.#scope.session
    const [found] = contenders(routing.routers, parseHead(incoming), options)
    const { id = '', response, respond, handler } = found?.[0]?.agreement ?? {}
    const isLive = response?.live || [...choices.scenarios, choices.pins.get(id)].includes('live')
    return !!(response?.stream ?? respond) && !isLive && !handler
  }

  /** `last` is the request that redirects have led to. With no `first` reply, the mock is asked when the browser comes. */
  async send(route: Route, asked: Record<string, string>, last: Incoming, first?: Reply): Promise<void> {
    const from = route.request().url()
    const isPlain = from.startsWith('http:')
    const named: Reply['headers'] = isPlain && last.url === from ? [] : [[FINAL_URL, last.url]]
    const relayed = (reply: Reply): Reply => ({
      ...reply,
      headers: [...reply.headers.filter(([name]) => name !== 'set-cookie'), ...named],
    })
    const ask = async (id: string | undefined): Promise<Reply | undefined> => {
      const headers = { ...last.headers, ...(id && { 'last-event-id': id }) }
      const { reply } = await this.#scope.answer({ ...last, headers, signal: undefined })
      if (reply) await this.#cookies.note(reply, new URL(last.url), true)
      return reply && relayed(reply)
    }
    const url = await this.#scope.relay.offer({ reply: first && relayed(first), ask })
    // Playwright can send a request to another address only under the same protocol. Otherwise it takes a redirect.
    if (isPlain) return route.continue({ url, headers: asked })
    return fulfil(route, asked, { status: 307, headers: [['location', url]], body: null })
  }
}
