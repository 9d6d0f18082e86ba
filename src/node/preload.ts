/** The entry `entente/preload`, for `node --import`: contracts answer the requests that any Node server sends. */
import { existsSync, readFileSync } from 'node:fs'
import module from 'node:module'
import { isAsset } from '../http/assets.ts'
import { answer } from '../mock/answer.ts'
import type { Answerer } from '../mock/offline.ts'
import { watchEveryServer } from '../runtime/app-server/every-server.ts'
import { answerInNitro, NITRO_HOOK, withNitroHook } from '../runtime/app-server/nitro.ts'
import { remoteContext } from '../runtime/app-server/remote-context.ts'
import { interceptAppRequests } from '../runtime/app-server/request-context.ts'
import { withLocalFetch } from '../runtime/app-server/sveltekit.ts'
import { Hosted } from '../runtime/server/hosted.ts'
import { messageOf } from '../values/thrown.ts'

const named = process.env.ENTENTE_CONTRACTS
const path = named || 'contracts'
// Tests bring contracts of their own, so the server may well have none.
const hasContracts = !!named || existsSync(path)
const { session, ready } = new Hosted(hasContracts ? path : [], {}, true)
await ready.catch((error) => {
  console.error(
    `[entente] entente/preload cannot load "${path}". ENTENTE_CONTRACTS names the contracts.\n${messageOf(error)}`,
  )
  process.exit(1)
})

const answerer: Answerer = async (incoming) => {
  const result = await answer(session, { ...incoming, asset: isAsset(incoming.url) })
  if (result.call?.miss) session.warnOnce(result.call.miss.message)
  return result
}
await interceptAppRequests(answerer)
watchEveryServer(remoteContext, { answerer })

// These frameworks route a request for their own origin without fetch. Every module passes through such a hook, so
// other apps get none.
if (existsSync('package.json') && /"(@sveltejs\/kit|nuxt)"/.test(readFileSync('package.json', 'utf8'))) {
  Reflect.set(globalThis, Symbol.for(NITRO_HOOK), answerInNitro)
  module.registerHooks?.({
    load(url, context, next) {
      const loaded = next(url, context)
      const code = loaded.format === 'module' ? Buffer.from(loaded.source as string).toString() : ''
      const source = withLocalFetch(code) ?? withNitroHook(code)
      return source ? { ...loaded, source } : loaded
    },
  })
}

// On stderr, since NODE_OPTIONS also reaches tools whose output a program reads.
console.warn(
  hasContracts
    ? `[entente] entente/preload is active: the contracts in "${path}" answer this process's requests.`
    : `[entente] entente/preload is active, for Playwright's tests only: there is no "${path}", and ENTENTE_CONTRACTS is not set.`,
)
