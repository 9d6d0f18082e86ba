import { setupWorker } from 'msw/browser'
import { seed } from './db.js'
import { handlers } from './handlers.js'

export function start() {
  seed()
  return setupWorker(...handlers).start()
}
