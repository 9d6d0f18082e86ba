/** The `Mock` that users get in every runtime: a thin face over a session. */
import { Catalogue } from '../catalogue/catalogue.ts'
import { librariesFor, librariesOfOverlay, librariesOfTemplate } from '../catalogue/needs.ts'
import { refusing } from '../contract/fault.ts'
import { readMessage } from '../contract/overlay.ts'
import type { Contracts } from '../contract/types.ts'
import { fromRequest, toResponse } from '../http/exchange.ts'
import { storeOf } from '../records/store.ts'
import { answer } from './answer.ts'
import { findUser } from './auth.ts'
import { checkOptions } from './options.ts'
import { readOverride } from './override.ts'
import { Session } from './session.ts'
import type { Mock, MockOptions } from './types.ts'

export function mockOf(session: Session): Mock {
  const { choices, journal } = session
  return {
    async handle(request) {
      request.signal.throwIfAborted()
      const { reply, failed } = await answer(session, await fromRequest(request))
      request.signal.throwIfAborted()
      return failed ? Response.error() : reply && toResponse(reply)
    },
    use(...given) {
      const names = given.flat()
      session.catalogue.requireScenarios(names)
      choices.scenarios = [...new Set(names)]
      session.changed('choices')
    },
    pin(id, scenario) {
      choices.pin(session.catalogue.agreement(id), scenario)
      session.changed('choices')
    },
    override(id, written) {
      const override = readOverride(session.catalogue.agreement(id), written)
      session.download([...librariesOfOverlay(override.overlay), ...librariesOfTemplate(written.for)])
      return choices.override(override)
    },
    add: (...contracts) => session.add(Catalogue.read(contracts, session.catalogue)),
    store: (name) => storeOf(session.stores, name) as never,
    signIn(which) {
      const user = findUser(which, session.catalogue.userStores, session.stores)
      session.chooseUser({ ...session.signIn, user })
    },
    signOut: () => session.chooseUser({ signedOut: true }),
    send(id, written) {
      session.catalogue.agreement(id)
      const message = refusing((reportAt) => readMessage(written, reportAt('message')))
      const open = [...session.connections].filter(({ call }) => call.agreement === id)
      for (const connection of open) connection.send(message)
      return open.length
    },
    calls(id) {
      if (id === undefined) return journal.calls()
      const calls = journal.calls().filter((call) => call.agreement === id)
      if (!calls.length) session.catalogue.agreement(id)
      return calls
    },
    on: (event: string, listener: (detail: never) => void) => session.events.on(event, listener),
    reset: () => session.reset(),
    agreements: () => session.catalogue.infos,
    scenarios: () => [...session.catalogue.scenarios],
    stores: () => session.stores.names(),
    state: () => session.state,
    counts: () => journal.counts(),
  }
}

/** Throws when the options name a scenario that the catalogue lacks. */
export function openSession(catalogue: Catalogue, options: MockOptions): Session {
  const session = new Session(catalogue, options)
  catalogue.requireScenarios(session.choices.scenarios)
  session.download(librariesFor(catalogue))
  return session
}

/** Throws one error that lists every fault, if the contracts have any. */
export function createMock(contracts: Contracts, options: MockOptions = {}): Mock {
  checkOptions(options)
  return mockOf(openSession(Catalogue.read(contracts), options))
}
