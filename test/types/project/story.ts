import type { EntenteParameters } from 'entente/storybook'

export const correct: EntenteParameters = {
  scenarios: ['missing', 'loading'],
  overrides: { order: { patch: { total: 0 } }, 'GET /todos': [{ status: 500, times: 1 }, { delay: 10 }] },
  stores: { todos: [{ title: 'Buy tea' }] },
}

export const typos: EntenteParameters[] = [
  // @ts-expect-error
  { scenarios: ['mising'] },
  // @ts-expect-error
  { overrides: { ordre: { status: 500 } } },
  // @ts-expect-error
  { stores: { todo: [] } },
  // @ts-expect-error
  { stores: { todos: [{ title: 'Buy tea', dnoe: true }] } },
]
