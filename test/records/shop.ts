import { createMock, namespace } from 'entente'
import { send } from '../support/send.ts'

/** `on('POST /a', action)` is an agreement. */
export function on(line, action, more = {}) {
  const [, method = 'GET', path] = /^(?:([A-Z]+) )?(.*)$/.exec(line)
  return { request: { method, path }, action, ...more }
}

/** A mock whose agreements may have a user of the store `users`, if there is one. */
export function mocked(contracts, options) {
  const hasUsers = [contracts].flat().some((entry) => entry.store?.name === 'users')
  const mock = createMock(
    hasUsers ? namespace('', contracts, { auth: { store: 'users', optional: true } }) : contracts,
    options,
  )
  const ask = (line, json, headers) => send(mock, line, { json, headers })
  const body = async (...given) => (await ask(...given)).body
  const status = async (...given) => (await ask(...given)).status
  const ids = async (line) => (await body(line)).map(({ id }) => id)
  const all = () => Object.fromEntries(mock.stores().map((name) => [name, mock.store(name).list()]))
  return { mock, ask, body, status, ids, all }
}
