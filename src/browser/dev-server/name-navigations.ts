/**
 * In an app that the server does not render, only navigations need to say which browser they are from. A lasting cookie
 * would also go to a real backend on another port of this host, so each gets a brief one, for its own path.
 */
import { hopCookie, isBrowserId, newId } from '../../http/caller.ts'
import type { Responder } from '../responder.ts'
import { triage } from '../transport/route-table.ts'

const KEY = 'entente:browser'

function browserId(): string {
  try {
    if (!isBrowserId(localStorage.getItem(KEY))) localStorage.setItem(KEY, newId())
    return localStorage.getItem(KEY) as string
  } catch {
    return newId()
  }
}

/** Gives the browser's id. */
export function nameNavigations(responder: Responder): string {
  const id = browserId()
  function name(target: unknown): void {
    const url = URL.canParse(String(target), document.baseURI) && new URL(String(target), document.baseURI)
    if (!url || url.origin !== origin) return
    const table = { ...responder.routes(), catchAll: false }
    if (!['GET', 'POST'].some((method) => triage(table, { method, url: url.href, headers: new Headers() }) === 'ask'))
      return
    Reflect.set(document, 'cookie', hopCookie(url, id))
    // Reading waits until the browser has stored it.
    void document.cookie
  }
  const { navigation } = window as { navigation?: EventTarget }
  navigation?.addEventListener('navigate', (event) => {
    const { url, sameDocument } = Reflect.get(event, 'destination')
    if (!sameDocument) name(url)
  })
  // Those that open another tab, and all of them in a browser with no such event.
  for (const type of ['click', 'auxclick', 'contextmenu'])
    addEventListener(
      type,
      (event) => name(event.composedPath().find((node) => node instanceof HTMLAnchorElement)?.href ?? 'about:'),
      true,
    )
  addEventListener(
    'submit',
    ({ target, submitter }) =>
      name(submitter?.getAttribute('formaction') ?? (target as Element).getAttribute('action') ?? location.href),
    true,
  )
  window.open = new Proxy(open, {
    apply(original, self, given) {
      if (given[0]) name(given[0])
      return Reflect.apply(original, self, given)
    },
  })
  return id
}
