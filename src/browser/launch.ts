/** Starts the mock of a page: its session, its saved state, a transport and the panel. */
import { Catalogue } from '../catalogue/catalogue.ts'
import { librariesFor } from '../catalogue/needs.ts'
import { isFrameworkCall } from '../http/framework.ts'
import { mockOf } from '../mock/mock.ts'
import { Session } from '../mock/session.ts'
import type { MockOptions } from '../mock/types.ts'
import { PageCookies } from '../runtime/page/cookies.ts'
import { shareCredentials } from '../runtime/page/credentials.ts'
import { GATE, installGate, STAND_DOWN } from '../runtime/page/gate.ts'
import type { Setting, StartOptions } from '../runtime/page/options.ts'
import { PAGE } from '../runtime/page/running.ts'
import { loadLibraries } from '../values/lazy.ts'
import { type Page, pageOf } from './page.ts'
import { createResponder } from './responder.ts'
import { Saved } from './saved/index.ts'
import { connect } from './transport/connect.ts'
import { interceptConnections } from './transport/connections.ts'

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

function createPage(catalogue: Catalogue, options: MockOptions, setting: Setting, site: string): Page {
  // Not `openSession`: a scenario that the contracts lack, say while one of them is broken, must not stop the page.
  const session = new Session(catalogue, options)
  const saved = setting.isolated ? undefined : new Saved(session, site)
  const jar = saved?.jar ?? new PageCookies()
  shareCredentials(session, jar)
  session.events.on('entente:change', (what) => what === 'reset' && jar.clear())
  addEventListener('pagehide', () => {
    // The worker would wait for these answers for ever.
    session.pending.cancel()
    if (setting.isolated) jar.clear()
  })
  const restored = Promise.resolve(STAND_DOWN in window || saved?.restore())
  return {
    session,
    mock: mockOf(session),
    setting,
    savedChoices: saved?.choices,
    savedStores: saved?.stores,
    jar,
    responder: createResponder(session, jar, (url, headers) =>
      setting.isolated
        ? isStorybooksOwn(url, site)
        : !!setting.rendered && url.startsWith(`${origin}/`) && isFrameworkCall(url, headers),
    ),
    restored,
    ready: restored,
    saved: () => Promise.all([saved?.choices.saving, saved?.stores.flush()]),
    async replace(next) {
      await loadLibraries(librariesFor(next))
      await restored
      session.replace(next)
      await saved?.settle()
      session.changed('choices')
    },
  }
}

/** The mock exists at once. The app's requests wait until it is `ready`. */
export function launch(
  catalogue: Catalogue,
  { panel = true, transport = 'worker', ...options }: StartOptions,
  setting: Setting = {},
): Page {
  const gate = installGate()
  try {
    const shared = setting.isolated ? undefined : parentPage(gate.workerUrl)
    const site = gate.workerUrl ? new URL('.', gate.workerUrl).pathname : '/'
    const page = { ...(shared ?? createPage(catalogue, options, setting, site)), isFrame: !!shared }
    Reflect.set(window, PAGE, page)
    if (STAND_DOWN in window) return page
    Object.assign(window, { entente: page.mock })
    gate.launched = true
    interceptConnections(page)
    gate.onCookie = (text) => page.jar.noteWritten(text, new URL(location.href))
    for (const text of gate.earlyCookies.splice(0)) gate.onCookie(text)
    page.ready = Promise.allSettled([page.ready, connect(gate, page.responder, transport)]).then((results) => {
      for (const result of results)
        if (result.status === 'rejected') console.error('[entente] The start failed:', result.reason)
      gate.open()
      if (!panel || shared || setting.isolated) return
      // Leaving the page ends this download, and that is no error of the app's.
      import('./panel-host.ts')
        .then(({ showPanel }) => showPanel(page, panel === true ? {} : panel))
        .catch((error) => console.debug('[entente]', error))
    })
    return page
  } catch (error) {
    gate.open()
    throw error
  }
}

/** For the plugin's contracts, which the loader has checked. Answers wait until their functions are `imported`. */
export function launchLoaded(
  entries: unknown[],
  options: StartOptions,
  setting: Setting,
  imported?: Promise<unknown>,
): Page {
  const page = launch(Catalogue.ofLoaded(entries), options, setting)
  if (imported && !page.isFrame) page.session.importing = imported
  return page
}
