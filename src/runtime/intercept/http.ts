/** Answers `node:http` and `node:https`. Redirects are left to the library that uses them, as Node leaves them. */
import http, { type ClientRequest } from 'node:http'
import https from 'node:https'
import { syncBuiltinESMExports } from 'node:module'
import { getRawRequest } from '@mswjs/interceptors'
import { ClientRequestInterceptor } from '@mswjs/interceptors/ClientRequest'
import { fromRequest, toResponse } from '../../http/exchange.ts'
import type { Answerer } from '../../mock/offline.ts'
import type { Choose } from './client.ts'
import { socketOptions } from './upgrade.ts'

const SENDERS = [http, https].flatMap((module) => (['request', 'get'] as const).map((name) => ({ module, name })))

/** Gives the function that undoes the patch. */
export function patchHttp(choose: Choose): () => void {
  const originals = SENDERS.map((sender) => ({ ...sender, original: sender.module[sender.name] }))
  const chosen = new WeakMap<ClientRequest, Answerer>()
  const interceptor = new ClientRequestInterceptor()
  interceptor.apply()
  interceptor.on('request', async ({ request, controller }) => {
    const sent = getRawRequest(request) as ClientRequest
    const answerer = chosen.get(sent) ?? choose()
    if (!answerer || request.headers.has('upgrade')) return
    const abort = new AbortController()
    sent.once('close', () => abort.abort())
    const { reply, failed } = await answerer({ ...(await fromRequest(request)), signal: abort.signal }, true)
    if (failed) controller.errorWith(Object.assign(new Error('socket hang up'), { code: 'ECONNRESET' }))
    else if (reply) controller.respondWith(toResponse(reply))
  })

  // The interceptor gives each request an agent of its own. One that nobody answers must keep the agent that it has.
  let isPatched = true
  for (const { module, name, original } of originals) {
    module[name] = new Proxy(module[name], {
      apply(intercepted, self, given) {
        const answerer = isPatched && choose()
        const socket = answerer && socketOptions(given[0], module === https, answerer)
        if (socket) return Reflect.apply(original, self, [socket, ...given.slice(1)])
        const sent = Reflect.apply(answerer ? intercepted : original, self, given)
        if (answerer) chosen.set(sent, answerer)
        return sent
      },
    })
  }
  syncBuiltinESMExports()
  return () => {
    isPatched = false
    interceptor.dispose()
    for (const { module, name, original } of originals) module[name] = original
    syncBuiltinESMExports()
  }
}
