import type { Setup } from 'entente/node'

/** Puts the backend in the state of each scenario that it can reach. */
const setup: Setup = async ({ id, scenario, target }) => {
  if (scenario === 'missing') return { values: { id: 999 } }
  if (scenario === 'wrong-password') return { values: { password: 'coffee' } }
  if (id === 'me' && scenario === 'signed-in') {
    const body = JSON.stringify({ email: 'guest@steep.test', password: 'oolong' })
    const { headers } = await fetch(`${target}/api/session`, { method: 'POST', body })
    return { headers: { cookie: String(headers.get('set-cookie')).replace(/;.*/, '') } }
  }
  return scenario === undefined
}

export default setup
