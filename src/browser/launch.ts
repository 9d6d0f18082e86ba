import { Engine } from '../mock/session.ts'
import type { MockOptions } from '../mock/types.ts'
import { deferEarlyCalls } from './early-calls.ts'
import { GATE, installGate, STAND_DOWN } from './gate.ts'
import type { Setting, StartOptions } from './options.ts'
import { PAGE, type Page, pageOf } from './page.ts'
import { createResponder } from './responder.ts'
import { Session } from './saved/choices.ts'
import { CookieJar } from './saved/cookies.ts'
import { SavedStores } from './saved/stores.ts'
import { connect } from './transport/connect.ts'

/** A frame of the same app uses the mock of the page around it, so one panel and one state serve both. */
function parentPage(workerUrl: string | undefined): Page | undefined {
  try {
    return parent !== window && Reflect.get(parent, GATE)?.workerUrl === workerUrl ? pageOf(parent) : undefined
  } catch {
    return undefined
  }
}

function isStorybooksOwn(url: string, site: string): boolean {
  return (
    url.startsWith(origin + site) &&
    /^((index|project)\.json|sb-|(services|manifests)\/.*\.json)/.test(url.slice(origin.length + site.length))
  )
}

function createPage(contracts: unknown, { scenarios, ...options }: MockOptions, setting: Setting, site: string): Page {
  const engine = new Engine(contracts, options, setting.checked)
  // A name that the contracts lack, say while one of them is broken, must not stop the page.
  engine.options.scenarios = scenarios
  deferEarlyCalls(engine)
  const session = setting.isolated ? undefined : new Session(engine, `entente:${site}:choices`)
  const stores = setting.isolated ? undefined : new SavedStores(engine, `entente:${site}:stores`)
  const jar = new CookieJar(setting.isolated ? undefined : `entente:${site}:cookies`)
  const respond = createResponder(engine, jar)
  engine.choices.reset([scenarios ?? []].flat())
  engine.mock.on('entente:change', (what) => what === 'reset' && jar.clear())
  addEventListener('pagehide', () => {
    // The worker would wait for these answers for ever.
    engine.delays.cancel()
    if (setting.isolated) jar.clear()
  })
  return {
    engine,
    setting,
    session,
    responder: async (request, signal) =>
      setting.isolated && isStorybooksOwn(request.url, site) ? {} : respond(request, signal),
    ready: STAND_DOWN in window ? Promise.resolve() : Promise.resolve(session?.restore()).then(() => stores?.open()),
    saved: () => Promise.all([session?.saving, stores?.flush()]),
    replace(next, checked) {
      const hadNone = !engine.catalogue.all.length
      const dropped = engine.replace(next, checked)
      if (hadNone) void session?.restore()
      else session?.settle(dropped)
    },
  }
}

/** The mock exists at once. The app's requests wait until it is `ready`. */
export function launch(
  contracts: unknown,
  { panel = true, transport = 'worker', ...options }: StartOptions,
  setting: Setting = {},
): Page {
  const gate = installGate()
  try {
    const shared = setting.isolated ? undefined : parentPage(gate.workerUrl)
    const site = gate.workerUrl ? new URL('.', gate.workerUrl).pathname : '/'
    const page = { ...(shared ?? createPage(contracts, options, setting, site)) }
    Reflect.set(window, PAGE, page)
    if (STAND_DOWN in window) return page
    Object.assign(window, { entente: page.engine.mock })
    gate.launched = true
    page.ready = Promise.allSettled([page.ready, connect(gate, page.responder, transport)]).then((results) => {
      for (const result of results)
        if (result.status === 'rejected') console.error('[entente] The start failed:', result.reason)
      gate.open()
      if (!panel || shared || setting.isolated) return
      // Leaving the page ends this download, and that is no error of the app's.
      import('./panel-host.ts')
        .then(({ showPanel }) => showPanel(page))
        .catch((error) => console.debug('[entente]', error))
    })
    return page
  } catch (error) {
    gate.open()
    throw error
  }
}
