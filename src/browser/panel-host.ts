/** Gives the panel what it needs of the page. */

import type { Host } from '../../devtools-panel/host.ts'
import { Panel } from '../../devtools-panel/panel.ts'
import { refusing } from '../contract/fault.ts'
import { readMessage } from '../contract/overlay.ts'
import { dataIn } from '../http/json-body.ts'
import { overrulings } from '../mock/overruled.ts'
import type { OpenStream } from '../mock/session.ts'
import type { Call } from '../mock/types.ts'
import { writeLink } from '../runtime/page/link.ts'
import type { PanelOptions } from '../runtime/page/options.ts'
import type { Page } from './page.ts'
import { devActions } from './panel/dev-actions.ts'
import { checkAgainstFunction, plainAnswer, refusalOf } from './panel/edits.ts'
import { recordsHost } from './panel/records/host.ts'
import { appUserOf, isFirstUser, namesOf, usersOf } from './panel/users.ts'
import { keepCorner, keepView, readCorner, readView } from './panel/view.ts'
import type { SavedChoices } from './saved/choices.ts'

function createHost(page: Page, savedChoices: SavedChoices): Host {
  const { mock, session } = page
  let switches = 0
  const streamOf = (call: Call): OpenStream | undefined => [...session.connections].find((one) => one.call === call)
  const dev = page.setting.dev === undefined ? undefined : devActions(page.setting.dev)
  return {
    mock,
    dev,
    records: recordsHost(session, dev),
    edits: () => new Map(Object.entries(savedChoices.edits)),
    offEdits: () => savedChoices.offEdits,
    async edit(id, edit) {
      try {
        if (edit) await checkAgainstFunction(session, session.catalogue.agreement(id), edit)
        savedChoices.edit(id, edit)
        return undefined
      } catch (error) {
        return refusalOf(error)
      }
    },
    plainAnswer: (id) => plainAnswer(session, id),
    overrulings: () => overrulings(session),
    agreementsAt: (path) =>
      new Set(session.catalogue.all.filter(({ request }) => request.path.test.test(path)).map(({ id }) => id)),
    users: () => usersOf(session),
    userNames: (user) => namesOf(session, user),
    signIn: (user) => session.chooseUser({ ...session.signIn, user }),
    isOpen: (call) => !!streamOf(call),
    send(call, text, event) {
      const message = { data: dataIn(text), ...(event && { event }) }
      try {
        streamOf(call)?.send(refusing((reportAt) => readMessage(message, reportAt('message'))))
        return undefined
      } catch (error) {
        return refusalOf(error)
      }
    },
    breakOff: (call) => streamOf(call)?.drop(),
    link() {
      const state = mock.state()
      const present =
        state.user === undefined ? (appUserOf(session) ?? (state.signedOut ? null : undefined)) : state.user
      const user = present && !isFirstUser(session, present) ? undefined : present
      return { href: writeLink(location.href, { ...state, user }), user, lacksUser: user !== present }
    },
    notices: () => savedChoices.notices,
    dismissNotices: () => savedChoices.dismissNotices(),
    async refreshApp() {
      const turn = ++switches
      await page.saved()
      // A later switch is still being saved, and a reload now would lose it.
      if (turn !== switches) return true
      const reloads = dispatchEvent(new CustomEvent('entente:switch', { cancelable: true, detail: mock.state() }))
      if (reloads) location.reload()
      return reloads
    },
    keepView,
    keepCorner,
  }
}

export async function showPanel(page: Page, options: PanelOptions): Promise<void> {
  if (page.savedChoices) new Panel().mount(createHost(page, page.savedChoices), readView(), await readCorner(options))
}
