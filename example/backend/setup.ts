import type { Setup } from 'entente/node'

/** Puts the backend in the state of each scenario that it can reach. */
const setup: Setup = ({ scenario }) => {
  if (scenario === 'missing') return { values: { id: 999 } }
  if (scenario === 'wrong-password') return { values: { password: 'coffee' } }
  return scenario === undefined
}

export default setup
