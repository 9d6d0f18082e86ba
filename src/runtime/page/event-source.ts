/**
 * Gives the page an EventSource that goes through `fetch`, for the addresses that the mock wants. The browser's own
 * would neither wait for the mock's start nor reach the page transport.
 */
import { EventSource as FetchingSource } from 'eventsource'

export function patchEventSource(isOurs: (url: string) => boolean): () => void {
  const Native = window.EventSource
  // jsdom has none.
  if (!Native) return () => {}
  const isSource = (value: unknown): boolean => value instanceof Native || value instanceof FetchingSource
  window.EventSource = new Proxy(Native, {
    get: (target, key) => (key === Symbol.hasInstance ? isSource : Reflect.get(target, key)),
    construct(target, given, derived) {
      const url = URL.canParse(given[0], document.baseURI) && new URL(given[0], document.baseURI).href
      return url && isOurs(url) ? new FetchingSource(url, given[1]) : Reflect.construct(target, given, derived)
    },
  })
  return () => {
    window.EventSource = Native
  }
}
