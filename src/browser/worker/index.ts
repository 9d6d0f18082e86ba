/** The service worker is msw's, behind our own listeners. Listeners run in order, so ours see each event first. */
import './lifecycle.ts'
import './bypass.ts'
import 'msw/mockServiceWorker.js'
