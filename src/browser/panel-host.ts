/** Gives the panel what it needs of the page. */

import type { DevActions } from '../../devtools-panel/dev-actions.ts'
import { CORNERS, type Host, type Refusal, TABS, type View } from '../../devtools-panel/host.ts'
import { Panel } from '../../devtools-panel/panel.ts'
import { ContractError, refusing } from '../contract/fault.ts'
import { readMessage } from '../contract/layer.ts'
import { dataIn } from '../http/json-body.ts'
import type { OpenStream } from '../mock/session.ts'
import type { Call } from '../mock/types.ts'
import { writeLink } from '../runtime/page/link.ts'
import { readable, VERSION } from '../runtime/page/migrations.ts'
import type { PanelOptions } from '../runtime/page/options.ts'
import { type Fields, isText, stringify } from '../values/json.ts'
import { messageOf } from '../values/thrown.ts'
import type { Page } from './page.ts'
import { recordsHost } from './panel/records/host.ts'
import type { SavedChoices } from './saved/choices.ts'
import { changeSaved, readFromTab, readSaved, writeToTab } from './saved/storage.ts'

const KEY = 'entente:panel'
const LISTED_USERS = 200

/** Such as `kim@shop.test (admin)`. */
function nameOf({ email, username, name, id, role }: Fields): string {
  return `${[email, username, name].find(isText) ?? `user ${id}`}${isText(role) ? ` (${role})` : ''}`
}

const textsIn = (fields: unknown): Record<string, string> =>
  Object.fromEntries(Object.entries(Object(fields)).filter((entry): entry is [string, string] => isText(entry[1])))

function readView(): View {
  const saved = readable(readFromTab(KEY))
  return {
    ...textsIn(saved),
    drafts: textsIn(saved.drafts),
    open: saved.open === true,
    tab: TABS.find((tab) => tab === saved.tab) ?? TABS[0],
  }
}

function devActions(base: string): DevActions {
  async function post<Result>(action: string, body: object): Promise<Result> {
    const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: stringify(body) }
    const response = await fetch(new URL(`${base}__entente/panel/${action}`, location.href), init).catch(() => {
      throw new Error('The dev server does not answer. Is it still running?')
    })
    const result = await response.json().catch(() => undefined)
    if (!response.ok) throw new Error(result?.error ?? `The dev server answered ${response.status}.`)
    return result
  }
  return {
    preview: (request) => post('save', { ...request, preview: true }),
    save: (request) => post('save', request),
    saveRecords: (stores) => post('records', { stores }),
    openInEditor: (place) => post('open', place),
  }
}

function refusalOf(error: unknown): Refusal {
  if (!(error instanceof ContractError)) return { faults: [{ message: messageOf(error) }], breaksAgreement: false }
  return {
    faults: error.faults.map(({ reason, message, remedy }) => ({ message: reason ?? message, remedy })),
    breaksAgreement: error.faults.every(({ code }) => code === 'unfit'),
  }
}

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
    edit(id, edit) {
      try {
        savedChoices.edit(id, edit)
        return undefined
      } catch (error) {
        return refusalOf(error)
      }
    },
    users: () =>
      session.catalogue.userStores.flatMap((store) =>
        session.stores
          .table(store)
          .rows.slice(0, LISTED_USERS)
          .map(({ record }) => ({ store, id: record[session.stores.model(store).key] as string })),
      ),
    userName: ({ store, id }) => nameOf(session.stores.table(store).get(id) ?? { id }),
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
    link: () => writeLink(location.href, mock.state()),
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
    keepView: (view) => writeToTab(KEY, { ...view, version: VERSION }),
    keepCorner: (corner) => void changeSaved(KEY, () => ({ corner })),
  }
}

export async function showPanel(page: Page, options: PanelOptions): Promise<void> {
  if (!page.savedChoices) return
  const saved = await readSaved(KEY)
  const wanted = saved.corner ?? options.corner?.replace('-', ' ')
  const corner = CORNERS.find((one) => one === wanted) ?? CORNERS[0]
  new Panel().mount(createHost(page, page.savedChoices), readView(), corner)
}
