import { createMock } from 'entente'

declare module './entente.js' {
  interface Agreements {
    ping: { response: { up: boolean } }
  }
  interface Scenarios {
    maintenance: true
  }
  interface Stores {
    drafts: { id: number; text: string }
  }
}

const mock = createMock([])
mock.use('maintenance')
mock.override('ping', { patch: { up: false } })
mock.pin('ping', 'maintenance')
mock.store('drafts').add({ text: 'x' })
